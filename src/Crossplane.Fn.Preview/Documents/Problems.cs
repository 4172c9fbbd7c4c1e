namespace Crossplane.Fn.Preview.Documents;

public static class Problems
{
    public static void AddRange(this ICollection<Problem> problems, IEnumerable<Problem> found)
    {
        foreach (var problem in found)
        {
            problems.Add(problem);
        }
    }

    public static bool HasErrors(this IEnumerable<Problem> problems) => problems.Any(problem => !problem.IsWarning);
}
