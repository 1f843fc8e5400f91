namespace ModularBus.Twin.Service;

/// <summary>Which part of a list is asked for.</summary>
internal sealed record Paging(int Offset = 0, int Limit = 200)
{
    private const int MostInPage = 2000;

    /// <param name="address">The list's own, ending in <c>?</c> or <c>&amp;</c>.</param>
    /// <returns>The page, and the address of the next where there is one.</returns>
    public (List<T> Items, string? Next) Of<T>(IReadOnlyList<T> all, string address) => Offset < 0 || Limit is < 1 or > MostInPage
        ? throw new InputException(
            $"offset is {Offset} and limit is {Limit}.", $"Give an offset from 0, and a limit from 1 to {MostInPage}.")
        : ([.. all.Skip(Offset).Take(Limit)], all.Count - Offset > Limit ? $"{address}offset={Offset + Limit}&limit={Limit}" : null);
}
