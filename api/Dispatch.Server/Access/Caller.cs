using Dispatch.Contracts;

namespace Dispatch.Server.Access;

/// <summary>Who asks for something, and what the audit log says if that changes anything.</summary>
/// <param name="Key">Its role is checked before a use case runs, and so is its scope for a network in the path.</param>
/// <param name="Operation">The audit log's action: for a request, its operation id.</param>
/// <param name="Resource">
/// The audit log's resource, unless the change makes one: for a request, its path and query.
/// </param>
internal sealed record Caller(ApiKey Key, string Operation, string Resource)
{
    /// <summary>
    /// For what the server does without a request. It is an admin, and is audited by this name.
    /// </summary>
    public static Caller Internal(string name, string operation, string resource, string[]? scope = null) =>
        new(
            new()
            {
                Id = name,
                Name = name,
                Role = Roles.Admin,
                Networks = scope,
            },
            operation,
            resource
        );

    /// <summary>Each role may do what the one before it may, but coordinator and scada stand apart.</summary>
    public bool Has(string role) =>
        Key.Role == role
        || (role, Key.Role) is (Roles.Viewer, Roles.Operator or Roles.Admin) or (Roles.Operator, Roles.Admin);

    /// <summary>Refuses networks outside the key's scope.</summary>
    public void Require(params IEnumerable<string> networks)
    {
        if (Key.Networks is { } scope && networks.Except(scope).Any())
        {
            throw new DispatchException(
                ProblemCodes.Forbidden,
                $"This concerns a network outside the key's scope, which is {string.Join(", ", scope)}."
            );
        }
    }
}
