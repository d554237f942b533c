using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;

namespace ModioDl
{
    /// <summary>
    /// Signs a player in to mod.io with a short code, one login or sign-out at a time. It needs no
    /// engine. Events are raised on the thread that calls Poll. Each code is followed by one
    /// withdrawal, and then comes one ending: Succeeded, Failed, SignedOut or Cancelled. A listener
    /// may cancel, restart or dispose.
    /// </summary>
    public sealed class DeviceLogin : IDisposable
    {
        const int AsyncPollIntervalMs = 50;

        // Without a SynchronizationContext the awaitable forms poll from the thread pool.
        readonly object stateLock = new object();
        // Events wait here, so that every listener sees them in order even if one of them cancels.
        readonly Queue<Action> pendingEvents = new Queue<Action>();
        Operation operation;
        TaskCompletionSource<LoginResult> asyncCompletion;
        bool codeShown, raisingEvents, disposed;

        /// <summary>With AskConsent: show these terms, then call Agree, or Cancel to decline.</summary>
        public event Action<LoginTerms> TermsReady;
        /// <summary>Show this code.</summary>
        public event Action<LoginCode> CodeReady;
        /// <summary>Hide the code. The argument says why it died, or is null if it was used, replaced or cancelled.</summary>
        public event Action<LoginException> CodeWithdrawn;
        /// <summary>A new code is being fetched, for this reason. It comes again whenever the reason changes.</summary>
        public event Action<LoginException> Reconnecting;
        /// <summary>The player is signed in.</summary>
        public event Action<LoginResult> Succeeded;
        /// <summary>The login or sign-out is over, and did not work.</summary>
        public event Action<LoginException> Failed;
        /// <summary>The token is forgotten, and no longer works.</summary>
        public event Action SignedOut;
        /// <summary>Cancel ended the login, or the reports of a sign-out, which still runs to its end.</summary>
        public event Action Cancelled;

        /// <summary>Whether an ending is still to come.</summary>
        public bool IsRunning => operation != null;

        /// <summary>Stops every login in the process, without waiting. Each then fails with InvalidHandle.</summary>
        public static void StopAll() => NativeHandle.FreeAll();

        /// <summary>Gives a running sign-out up to a second, waits for nothing else, then calls StopAll. In Unity the package calls it.</summary>
        public static void Quit()
        {
            NativeHandle.WaitForSignOuts();
            StopAll();
        }

        /// <summary>
        /// Takes the place of whatever is running, which then has no ending of its own. Nothing of
        /// the new login is reported before the next Poll.
        /// </summary>
        public void Start(LoginConfig config) => StartOperation(config, false, null);

        /// <summary>Forgets and revokes the stored token, and config.SavedToken. Otherwise like Start.</summary>
        public void SignOut(LoginConfig config) => StartOperation(config, true, null);

        /// <summary>
        /// Like Start, but polls by itself, on the caller's SynchronizationContext. Throws
        /// LoginException, or OperationCanceledException if it is cancelled, replaced or disposed.
        /// </summary>
        public Task<LoginResult> SignInAsync(LoginConfig config, CancellationToken cancellation = default(CancellationToken))
            => RunAsync(config, false, cancellation);

        /// <summary>The awaitable form of SignOut.</summary>
        public Task SignOutAsync(LoginConfig config, CancellationToken cancellation = default(CancellationToken))
            => RunAsync(config, true, cancellation);

        /// <summary>Call once a frame. It never waits, and allocates only when something has changed.</summary>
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

        /// <summary>The player has agreed. Does nothing unless the terms are showing.</summary>
        public void Agree()
        {
            lock (stateLock) operation?.Agree();
        }

        /// <summary>Does nothing if nothing is running.</summary>
        public void Cancel()
        {
            lock (stateLock)
            {
                if (TryCancelOperation(() => Cancelled?.Invoke())) RaisePendingEvents();
            }
        }

        /// <summary>The next Poll raises the events, unless Dispose or a new start comes first. False if nothing was running.</summary>
        internal bool CancelWithDeferredEvents()
        {
            lock (stateLock) return TryCancelOperation(() => { if (operation == null) Cancelled?.Invoke(); });
        }

        /// <summary>Cancels in silence.</summary>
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
                // A web build has no library, and no timer that would end a delay.
                if (Native.IsAvailable) await Task.Delay(AsyncPollIntervalMs);
                else await Task.Yield();
                lock (stateLock)
                {
                    // First, so that a token that has come outranks the cancellation.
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
                // A listener to the withdrawal may have ended this login.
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

        // If a listener throws, the rest stay queued for the next Poll.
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
