namespace Crossplane.Fn.Tests.RealOperators;

[NeedsPrograms]
public sealed class OwnPasswordTests
{
    [Fact]
    public async Task An_own_password_is_given_out_only_once_the_database_takes_it()
    {
        await using var tenant = await (await Platform.FindAsync()).NewTenantAsync();
        var login = $"{tenant.Core}/secrets/login";
        await tenant.AddSecretAsync("login", "type: kubernetes.io/basic-auth, stringData: {username: wrong, password: 'p@ss;1'}");
        var shop = await tenant.ClaimAsync("shop", "{passwordSecretRef: {name: login}, backups: {schedule: none}}");

        await shop.UntilSaysAsync("DatabaseReady", "NeedsAttention The key username of Secret login must be app");
        Assert.Null(await shop.SecretAsync("url"));

        await tenant.Api.PatchAsync(login, "stringData: {username: app}");
        await shop.UntilReadyAsync();
        await shop.AddRowsAsync(10);

        await tenant.Api.PatchAsync(login, "stringData: {password: 'second/2'}");
        await Tenant.UntilAsync(async () => await shop.SecretAsync("password") == "second/2", () => "the Secret has it");
        Assert.Equal(10, await shop.CountRowsAsync());
    }
}
