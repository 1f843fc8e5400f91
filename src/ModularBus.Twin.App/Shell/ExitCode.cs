namespace ModularBus.Twin.App;

/// <summary>What <c>bustwin</c> tells the script that called it.</summary>
internal enum ExitCode
{
    Done = 0,

    /// <summary>A plan failed its check or its gate.</summary>
    PlanFailed = 1,

    BadInput = 2,

    InternalError = 3,

    Interrupted = 130,
}
