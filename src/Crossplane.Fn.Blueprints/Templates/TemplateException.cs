namespace Crossplane.Fn.Blueprints.Templates;

/// <summary>A template cannot be read or evaluated. The message says why, and what to write instead.</summary>
internal sealed class TemplateException(string message) : Exception(message);
