using System.Text.Json.Nodes;

namespace Crossplane.Fn.Packaging.Tests;

/// <summary>Runs scripts/build-packages.sh on the published programs, with base images made of this machine's files.</summary>
[NeedsPrograms]
public sealed class ImageTests : IDisposable
{
    private const string MakeBases = """
        image() { # name file...
          container=$(buildah from scratch)
          { printf '%s\n' "${@:2}"; ldd "${@:2}" | grep -o '/[^ :]* (' | tr -d ' ('; } | sort -u |
            xargs cp --parents --dereference --target-directory "$(buildah mount "$container")"
          buildah commit --quiet --rm "$container" "localhost/$1"
        }
        image shell /bin/{sh,cat,cp,rm}
        image runtime /lib/*/libssl.so.3 /lib/*/libm.so.6
        """;

    private const string Build = """
        chmod +x "$1"/sdk/*
        scripts/build-packages.sh --arch amd64 --output "$1" -- --pull-never \
          --build-arg SDK_IMAGE=localhost/shell --build-arg RUNTIME_IMAGE=localhost/runtime \
          --volume "$1/sdk:/usr/local/bin:ro" --volume "$PUBLISHED_PROGRAMS:/published:ro"
        """;

    // As the package manager does it: the entry must have exactly this name.
    private const string ReadPackage = """
        layer=$(tar -xOf "$1" manifest.json | jq -r '.[0].Layers[-1]')
        tar -xOf "$1" "$layer" | tar -xO package.yaml
        """;

    private const string ReadConfig = """tar -xOf "$1" "$(tar -xOf "$1" manifest.json | jq -r '.[0].Config')" """;

    private const string Claim = """
        apiVersion: compose.openova.io/v1alpha1
        kind: DynadotPoolAllocation
        metadata: {name: acme, namespace: shop}
        spec: {parameters: {poolDomain: pool.example, subdomain: acme, loadBalancerIP: 192.0.2.10}}
        """;

    private static readonly string[] Programs = ["function-compose", "provider-dynadot"];

    private readonly TempFolder folder = new();

    private string Storage => $"BUILDAH_ISOLATION=chroot CONTAINERS_STORAGE_CONF={folder.PathOf("storage.conf")}";

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Each_image_is_a_package_and_its_program_runs_as_user_2000_on_nothing_but_libraries()
    {
        Shell.SkipWithout("buildah");
        Assert.SkipUnless(Environment.IsPrivilegedProcess, "Mounting an image takes root.");
        Assert.SkipWhen(
            Environment.GetEnvironmentVariable("PUBLISHED_PROGRAMS") is null or "",
            "PUBLISHED_PROGRAMS does not name the output folder of scripts/publish.sh.");
        folder.Write("storage.conf", $"""
            [storage]
            driver = "vfs"
            graphroot = "{folder.PathOf("store")}"
            runroot = "{folder.PathOf("run")}"
            """);

        // The programs are compiled already, so the SDK's stand-in hands them over.
        folder.Write("sdk/dotnet", "#!/bin/sh\ncp -rT /published /programs\n");
        folder.Write("sdk/dpkg", "#!/bin/sh\necho amd64\n");
        folder.Write("sdk/apt-get", "#!/bin/sh\n");
        await RunAsync(MakeBases);
        await RunAsync(Build, folder.Root);

        foreach (var name in Programs.Concat(["configuration-compose", "configuration-compose-namespaced"]))
        {
            Assert.Equal(await Project.PackageYamlAsync(name), await RunAsync(ReadPackage, folder.PathOf($"{name}-amd64.xpkg")));
        }

        foreach (var name in Programs)
        {
            var config = JsonNode.Parse(await RunAsync(ReadConfig, folder.PathOf($"{name}-amd64.xpkg")))!["config"]!;
            Assert.Equal("2000:2000", $"{config["User"]}");
            Assert.Equal([$"/{name}"], config["Entrypoint"].Texts().Concat(config["Cmd"].Texts()));
        }

        await CheckFunctionAsync(await ContainerAsync("function-compose"));
        await CheckProviderAsync(await ContainerAsync("provider-dynadot"));
    }

    private async Task CheckFunctionAsync(string container)
    {
        using var function = await ServedFunction.StartAsync(certificates =>
        [
            "env", .. Storage.Split(' '), "buildah", "run", "--volume", $"{certificates}:/tls/server:ro",
            "--env", "TLS_SERVER_CERTS_DIR=/tls/server", container, "--", "/function-compose",
        ]);

        Assert.Equal(["allocation"], (await function.CallAsync(Claim)).Desired.Resources.Keys);

        // On this signal buildah ends the function too. Killing buildah would leave it running.
        await function.Process.TerminateAsync();
    }

    private async Task CheckProviderAsync(string container)
    {
        var database = await (await PostgresServer.SharedAsync()).CreateDatabaseAsync();
        await using var dns = await DynadotSimulator.StartAsync();
        var variables = dns.Variables.Append(new("PDM_DATABASE_URL", database.Url))
            .Select(item => $"--env={item.Key}={item.Value}");
        string[] command = [.. variables, container, "--", "/provider-dynadot", "pool", "doctor"];

        var output = await RunAsync("buildah run \"$@\"", command);

        Assert.Contains("pool.example", output);
    }

    private async Task<string> ContainerAsync(string name) =>
        (await RunAsync("buildah from --pull-never \"$1\"", $"localhost/{name}:v{Project.Version}-amd64")).Trim();

    private Task<string> RunAsync(string command, params string[] arguments) =>
        Shell.RunAsync(Repository.Root, $"export {Storage}\n{command}", arguments);
}
