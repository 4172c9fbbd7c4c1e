namespace Crossplane.Fn.Provider.Controller.Context;

/// <summary>Reasons of events. Alerts match on them, so they are Crossplane's own wherever it has one.</summary>
internal static class Reasons
{
    public const string Created = "CreatedExternalResource";
    public const string Updated = "UpdatedExternalResource";
    public const string Deleted = "DeletedExternalResource";
    public const string Adopted = "AdoptedExternalResource";
    public const string Paused = "ReconciliationPaused";
    public const string RequestHandled = "ReconcileRequestHandled";

    public const string InvalidPolicy = "CannotUseInvalidManagementPolicy";
    public const string CannotInitialize = "CannotInitializeManagedResource";
    public const string CannotConnect = "CannotConnectToProvider";
    public const string CannotObserve = "CannotObserveExternalResource";
    public const string CannotCreate = "CannotCreateExternalResource";
    public const string CannotUpdate = "CannotUpdateExternalResource";
    public const string CannotDelete = "CannotDeleteExternalResource";
    public const string CannotPublish = "CannotPublishConnectionDetails";
}
