using CsCheck;

namespace Crossplane.Fn.Compose.Tests.Postgres;

/// <summary>Generates the specs of database claims.</summary>
internal static class Claims
{
    public static Gen<string> Name { get; } = Gen.OneOf<string>(
        "a",
        "1st.db",
        "blog",
        new string('x', 29) + "-" + new string('y', 33));

    public static Gen<string> Cnpg { get; } = SpecOf(
        [.. Server(), .. Common(),
        Maybe("backups: {schedule: none}", "backups: {schedule: weekly, retention: 7d}", "backups: {schedule: '5 4 * * 7'}"),
        Maybe("restore: {archive: old-1}", "restore: {archive: old-2, time: '2026-05-01T10:00:00+02:00'}"),
        Maybe("pooler: {enabled: true}", "pooler: {enabled: true, poolMode: transaction}"),
        Maybe("monitoring: {enabled: true}"),
        Maybe("passwordSecretRef: {name: mine}"),
        Maybe("region: fsn", "region: hel")]);

    public static Gen<string> Standby { get; } = SpecOf(
    [
        .. Server(), .. Common(),
        Gen.Select(Gen.OneOf<string>("fsn, hel", "hel, fsn", "fsn, hel, nbg"), Maybe("primary: fsn", "primary: hel"))
            .Select(choice => $"placement: {{mode: active-hotstandby, regions: [{choice.Item1}], {choice.Item2}}}"),
    ]);

    public static Gen<string> Valid { get; } = Gen.Frequency(
        (4, Cnpg),
        (3, Standby),
        (1, SpecOf([Gen.Const("backend: shared"), Maybe("passwordSecretRef: {name: mine}"), .. Common()])),
        (1, SpecOf([Gen.Const("backend: cozystack"), Maybe("region: fsn"), .. Server(), .. Common()])),
        (1, Gen.OneOf<string>(
            "{backend: external, external: {secretName: mine}}",
            "{backend: external, database: a, external: {secretName: mine, host: db.example, port: 1}}")));

    private static Gen<string>[] Server() =>
    [
        Maybe("tier: medium", "tier: large"),
        Maybe("version: 14", "version: '16'", "version: 18", "version: 18, confirmVersion: 18"),
        Maybe("storage: {size: 500Mi}", "storage: {size: 1.5Ti, storageClass: fast}", "storage: {storageClass: slow}"),
        Maybe("postgresql: {parameters: {max_connections: 200, jit: off, pg_stat_statements.max: '1e3'}}"),
    ];

    private static Gen<string>[] Common() =>
    [
        Maybe("database: shop", $"database: {new string('d', 52)}-x"),
        Maybe("extensions: [vector, uuid-ossp]"),
        Maybe("deletionPolicy: Delete"),
        Maybe("writeConnectionSecretToRef: {name: db}"),
    ];

    private static Gen<string> Maybe(params string[] choices) => Gen.OneOf<string>(Gen.Const(""), Gen.OneOf(choices));

    private static Gen<string> SpecOf(Gen<string>[] options) => options
        .Aggregate((earlier, next) => Gen.Select(earlier, next, (left, right) => right.Length == 0 ? left : $"{right}, {left}"))
        .Select(fields => $"{{{fields}}}");
}
