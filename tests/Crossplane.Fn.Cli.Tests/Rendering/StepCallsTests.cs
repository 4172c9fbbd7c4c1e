using Crossplane.Fn.Compose;
using Crossplane.Fn.Preview.Rendering;

namespace Crossplane.Fn.Cli.Tests.Rendering;

public sealed class StepCallsTests
{
    [Fact]
    public void Requirements_that_never_stand_still_are_a_refusal()
    {
        var calls = 0;
        Verdict AskForAnother(FunctionRequest request)
        {
            var response = request.Respond();
            response.Require("next", ResourceSelector.ByName("v1", "Secret", $"n{calls++}"));
            return new Verdict(response, []);
        }

        var verdict = StepCalls.UntilAnswered(new FunctionRequest { Composite = Resource.Empty }, AskForAnother, _ => []);

        Assert.True(verdict.Response.IsFatal);
        Assert.Equal("its requirements still change after 6 calls", Assert.Single(verdict.Refusals).Message);
    }
}
