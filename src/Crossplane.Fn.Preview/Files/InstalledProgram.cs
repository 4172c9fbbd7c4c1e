using System.Diagnostics;
using System.Text;

namespace Crossplane.Fn.Preview.Files;

/// <summary>A program on the PATH.</summary>
internal sealed record InstalledProgram(string Path)
{
    /// <summary>
    /// Looks only in the absolute folders of the PATH. By itself, .NET would try the working folder first, where a pull
    /// request could put a program of that name.
    /// </summary>
    public static InstalledProgram? Find(string name) => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(System.IO.Path.PathSeparator)
        .Where(System.IO.Path.IsPathFullyQualified)
        .Select(folder => System.IO.Path.Join(folder, OperatingSystem.IsWindows() ? $"{name}.exe" : name))
        .Where(IsExecutable)
        .Select(path => new InstalledProgram(path))
        .FirstOrDefault();

    public ProcessStartInfo StartInfo(string within, IEnumerable<string> arguments)
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        return new ProcessStartInfo(Path, arguments)
        {
            WorkingDirectory = within,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = utf8,
            StandardOutputEncoding = utf8,
        };
    }

    /// <summary>Null if it takes longer than <paramref name="limit"/>.</summary>
    public static ProgramResult? Run(ProcessStartInfo start, TimeSpan limit)
    {
        using var process = Process.Start(start)!;
        process.StandardInput.Close();
        var output = process.StandardOutput.ReadToEndAsync();
        var error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(limit))
        {
            process.Kill(entireProcessTree: true);
            return null;
        }

        return new ProgramResult(process.ExitCode == 0, output.GetAwaiter().GetResult(), error.GetAwaiter().GetResult());
    }

    private static bool IsExecutable(string path) =>
        File.Exists(path) && (OperatingSystem.IsWindows() || File.GetUnixFileMode(path).HasFlag(UnixFileMode.UserExecute));
}

internal sealed record ProgramResult(bool HasSucceeded, string Output, string Error);
