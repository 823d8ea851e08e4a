using Npgsql;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Storage;

/// <summary>The server-wide reader role, where it opens this database and others.</summary>
/// <param name="Databases">The others.</param>
/// <param name="Members">The logins in the role; null if there are none.</param>
public sealed record SharedGrant(string Databases, string? Members);

/// <summary>Who may read this database's views. Grants go straight to a login, so the owner need not make roles.</summary>
public sealed class ReadAccess(Database database)
{
    public const string SharedRole = "sweepcluster_reader";

    public async Task GrantAsync(string login, CancellationToken cancellation)
    {
        var access = await ChangeAsync("grants/grant", login, cancellation);
        if (!access.CanConnect)
        {
            throw new StorageException(
                InputCode.DatabaseAccess.Text(),
                $"'{login}' has been granted the views, but may not connect to this database.\n"
                    + "Ask the database's owner to grant it CONNECT."
            );
        }
    }

    public async Task RevokeAsync(string login, CancellationToken cancellation)
    {
        var access = await ChangeAsync("grants/revoke", login, cancellation);
        if (access.IsOwner)
        {
            throw new StorageException(
                InputCode.BadArgument.Text(),
                $"'{login}' owns the views or is a superuser, and always reads them.",
                isBadInput: true
            );
        }

        if (access.CanRead)
        {
            throw new StorageException(
                InputCode.DatabaseAccess.Text(),
                access.Roles is null
                    ? $"'{login}' can still read the views, by a grant to PUBLIC or from someone else.\nRevoke that in psql."
                    : $"'{login}' can still read the views, as a member of {access.Roles}.\n"
                        + "Take it out of the role, or 'db grant' those who should stay and then 'db revoke' the role."
            );
        }
    }

    public Task<SharedGrant?> FindSharedGrantAsync(CancellationToken cancellation) =>
        database.Control.GetAsync<SharedGrant>("grants/shared", cancellation: cancellation);

    // Returns what the login may do afterwards.
    private Task<LoginAccess> ChangeAsync(string statement, string login, CancellationToken cancellation)
    {
        async Task<LoginAccess> FindAsync(NpgsqlConnection connection) =>
            await connection.GetAsync<LoginAccess>("grants/login", new { login }, cancellation)
            ?? throw new StorageException(
                InputCode.UnknownName.Text(),
                "the server has no login of that name; capitals count.\n"
                    + "Its administrator can make one with: createuser --pwprompt LOGIN",
                isBadInput: true
            );

        return database.Bulk.InTransactionAsync(
            async connection =>
            {
                var before = await FindAsync(connection);
                if (!before.MayManage)
                {
                    throw new StorageException(
                        InputCode.DatabaseAccess.Text(),
                        "only the owner of the schema sweep can say who reads it. Log in as the owner."
                    );
                }

                // An owner has nothing to gain, and could lose its own privileges.
                if (before.IsOwner)
                {
                    return before;
                }

                await connection.RunAsync("grants/choose-login", new { login }, cancellation);
                await connection.RunAsync(statement, cancellation: cancellation);
                return await FindAsync(connection);
            },
            cancellation
        );
    }

    private sealed record LoginAccess(bool MayManage, bool IsOwner, bool CanConnect, bool CanRead, string? Roles);
}
