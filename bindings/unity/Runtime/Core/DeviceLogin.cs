using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;

namespace ModioDl
{
    /// <summary>
    /// Signs a player in to mod.io with a short code, for a game that draws its own login UI. It runs one login or
    /// sign-out at a time, and does not depend on UnityEngine. Subscribe to the events, call Start, and then call Poll
    /// once a frame. Events are raised on the thread that calls Poll. Every CodeReady is followed by one CodeWithdrawn,
    /// and the last event is exactly one of Succeeded, Failed, SignedOut and Cancelled. A listener may cancel, restart
    /// or dispose this object.
    /// </summary>
    public sealed class DeviceLogin : IDisposable
    {
        const int AsyncPollIntervalMs = 50;

        // A lock is needed because, without a SynchronizationContext, the async methods poll from the thread pool.
        readonly object stateLock = new object();
        // Events are queued so that every listener sees them in order, even if one listener cancels the login.
        readonly Queue<Action> pendingEvents = new Queue<Action>();
        Operation operation;
        TaskCompletionSource<LoginResult> asyncCompletion;
        bool codeShown, raisingEvents, disposed;

        /// <summary>
        /// Raised with mod.io's terms if LoginConfig.AskConsent is set. Show them, then call Agree if the player agrees
        /// or Cancel if they decline.
        /// </summary>
        public event Action<LoginTerms> TermsReady;
        /// <summary>Raised with a code to show to the player. It is raised again for each renewed code.</summary>
        public event Action<LoginCode> CodeReady;
        /// <summary>
        /// Raised when the code is no longer valid and must be hidden. The argument is the error that invalidated the
        /// code. It is null if the player used the code, or if the code was replaced or the login cancelled.
        /// </summary>
        public event Action<LoginException> CodeWithdrawn;
        /// <summary>
        /// Raised with the cause while a new code is being fetched, and again whenever the cause changes.
        /// </summary>
        public event Action<LoginException> Reconnecting;
        /// <summary>Raised with the access token when the player has signed in.</summary>
        public event Action<LoginResult> Succeeded;
        /// <summary>Raised when a login or a sign-out has failed.</summary>
        public event Action<LoginException> Failed;
        /// <summary>Raised when a sign-out has deleted the stored token and revoked it.</summary>
        public event Action SignedOut;
        /// <summary>
        /// Raised when Cancel has stopped a login. It is also raised for a sign-out, which still finishes in the
        /// background but raises no further event.
        /// </summary>
        public event Action Cancelled;

        /// <summary>Whether a login or a sign-out has started and has not yet ended.</summary>
        public bool IsRunning => operation != null;

        /// <summary>
        /// Stops every login, sign-out and screen in the process, without blocking. Each running DeviceLogin then
        /// raises Failed with LoginError.InvalidHandle, and each open screen raises Closed.
        /// </summary>
        public static void StopAll() => NativeHandle.FreeAll();

        /// <summary>
        /// Blocks for up to a second so that running sign-outs can finish, then calls StopAll. In Unity, the package
        /// calls this method for you when the game quits. Outside Unity, call it before the process exits.
        /// </summary>
        public static void Quit()
        {
            NativeHandle.WaitForSignOuts();
            StopAll();
        }

        /// <summary>
        /// Starts a login and returns at once. The new login raises no event before the next Poll. If a login or a
        /// sign-out is already running, the new login replaces it, and the replaced one raises no final event.
        /// </summary>
        public void Start(LoginConfig config) => StartOperation(config, false, null);

        /// <summary>
        /// Starts a sign-out, which deletes the stored token and then revokes both that token and config.SavedToken.
        /// Like Start, it returns at once and replaces whatever is running.
        /// </summary>
        public void SignOut(LoginConfig config) => StartOperation(config, true, null);

        /// <summary>
        /// Runs a login and returns its result. This method polls by itself, on the caller's SynchronizationContext,
        /// and the events are raised as usual. The task throws LoginException if the login fails, and
        /// OperationCanceledException if the login is cancelled or replaced or this object is disposed.
        /// </summary>
        public Task<LoginResult> SignInAsync(LoginConfig config, CancellationToken cancellation = default(CancellationToken))
            => RunAsync(config, false, cancellation);

        /// <summary>Runs a sign-out. It polls and throws in the same way as SignInAsync.</summary>
        public Task SignOutAsync(LoginConfig config, CancellationToken cancellation = default(CancellationToken))
            => RunAsync(config, true, cancellation);

        /// <summary>
        /// Raises the events for whatever has changed. Call it once a frame. It never blocks, and allocates only when
        /// something has changed.
        /// </summary>
        public void Poll()
        {
            lock (stateLock)
            {
                if (raisingEvents) return;
                StatusSnapshot snapshot = operation?.Poll();
                if (snapshot != null) QueueEvents(snapshot);
                RaisePendingEvents();
            }
        }

        /// <summary>
        /// Tells the login that the player has agreed to the terms. It does nothing at any other time.
        /// </summary>
        public void Agree()
        {
            lock (stateLock) operation?.Agree();
        }

        /// <summary>Cancels the running login and raises Cancelled. It does nothing if nothing is running.</summary>
        public void Cancel()
        {
            lock (stateLock)
            {
                if (TryCancelOperation(() => Cancelled?.Invoke())) RaisePendingEvents();
            }
        }

        /// <summary>
        /// Cancels now, but leaves the events to the next Poll. Dispose drops those events, and starting a new
        /// operation drops Cancelled. Returns false if nothing was running.
        /// </summary>
        internal bool CancelWithDeferredEvents()
        {
            lock (stateLock) return TryCancelOperation(() => { if (operation == null) Cancelled?.Invoke(); });
        }

        /// <summary>
        /// Cancels the running login without raising any event. This object cannot be used afterwards.
        /// </summary>
        public void Dispose()
        {
            lock (stateLock)
            {
                disposed = true;
                pendingEvents.Clear();
                ReleaseOperation();
            }
        }

        async Task<LoginResult> RunAsync(LoginConfig config, bool isSignOut, CancellationToken cancellation)
        {
            cancellation.ThrowIfCancellationRequested();
            var completion = new TaskCompletionSource<LoginResult>();
            StartOperation(config, isSignOut, completion);
            while (!completion.Task.IsCompleted)
            {
                // Task.Delay never completes on WebGL, which is one of the platforms without the library.
                if (Native.IsAvailable) await Task.Delay(AsyncPollIntervalMs);
                else await Task.Yield();
                lock (stateLock)
                {
                    // Poll before cancelling, so that a token which has already arrived is not lost.
                    Poll();
                    if (cancellation.IsCancellationRequested && asyncCompletion == completion) Cancel();
                }
            }
            if (completion.Task.IsCanceled) cancellation.ThrowIfCancellationRequested();
            return await completion.Task;
        }

        void StartOperation(LoginConfig config, bool isSignOut, TaskCompletionSource<LoginResult> completion)
        {
            lock (stateLock)
            {
                if (disposed) throw new ObjectDisposedException(nameof(DeviceLogin));
                ReleaseOperation();
                operation = new Operation(config, isSignOut);
                asyncCompletion = completion;
                WithdrawCode(null);
                RaisePendingEvents();
            }
        }

        bool TryCancelOperation(Action raiseCancelled)
        {
            if (operation == null) return false;
            ReleaseOperation();
            WithdrawCode(null);
            pendingEvents.Enqueue(raiseCancelled);
            return true;
        }

        void QueueEvents(StatusSnapshot snapshot)
        {
            Operation polled = operation;
            WithdrawCode(snapshot.Error);
            if (snapshot.IsFinal)
            {
                QueueResult(snapshot, polled.IsSignOut);
            }
            else pendingEvents.Enqueue(() =>
            {
                // A listener of CodeWithdrawn may have cancelled or replaced this login.
                if (operation != polled) return;
                codeShown = snapshot.Code != null;
                if (codeShown) CodeReady?.Invoke(snapshot.Code);
                else if (snapshot.Terms != null) TermsReady?.Invoke(snapshot.Terms);
                else if (snapshot.Error != null) Reconnecting?.Invoke(snapshot.Error);
            });
        }

        void QueueResult(StatusSnapshot snapshot, bool isSignOut)
        {
            if (snapshot.Error != null)
            {
                asyncCompletion?.SetException(snapshot.Error);
                pendingEvents.Enqueue(() => Failed?.Invoke(snapshot.Error));
            }
            else
            {
                asyncCompletion?.SetResult(snapshot.Result);
                if (isSignOut) pendingEvents.Enqueue(() => SignedOut?.Invoke());
                else pendingEvents.Enqueue(() => Succeeded?.Invoke(snapshot.Result));
            }
            ReleaseOperation();
        }

        void WithdrawCode(LoginException why)
        {
            if (!codeShown) return;
            codeShown = false;
            pendingEvents.Enqueue(() => CodeWithdrawn?.Invoke(why));
        }

        void ReleaseOperation()
        {
            operation?.Dispose();
            operation = null;
            asyncCompletion?.TrySetCanceled();
            asyncCompletion = null;
        }

        // If a listener throws, the remaining events stay queued for the next Poll.
        void RaisePendingEvents()
        {
            if (raisingEvents) return;
            raisingEvents = true;
            try
            {
                while (pendingEvents.Count > 0) pendingEvents.Dequeue()();
            }
            finally
            {
                raisingEvents = false;
            }
        }
    }
}
