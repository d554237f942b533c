//! Gets a new token for `sign_in.rs`, in three steps: connect to mod.io's WebSocket gateway,
//! publish the code, and wait for the token. The types in `reconnect/` make the decisions. This
//! file carries those decisions out with the real network and clock.

use super::reconnect::{Action, ConnectionState, Event, RetryPolicy};
use super::worker::Context;
use crate::clock;
use crate::error::Result;
use crate::net::{Gateway, Incoming};
use crate::protocol::gateway;
use crate::status::{State, Token};

/// Shows codes until the player enters one, and returns the token. It also returns the open
/// connection, so that the caller can publish the token first and close the connection afterwards.
pub fn obtain_token<'w>(
    context: &Context<'w>,
    mut policy: RetryPolicy,
) -> Result<(Token, Gateway<'w>)> {
    let Context { config, waiter, shared_status, .. } = *context;
    let was_suspended = |it: &RetryPolicy| it.was_suspended_before_first_code(waiter.resumed_at());
    loop {
        // A system suspend must not use up the time for the first code, so restart the attempt.
        if was_suspended(&policy) {
            policy.start_attempt(clock::now())?;
        }
        waiter.set_deadline(policy.code_arrival_deadline());
        let (error, gateway) = match Gateway::open(config, waiter) {
            Ok((mut gateway, clock_readings)) => {
                let mut connection = ConnectionState::new(&mut policy, clock_readings);
                match listen(&mut gateway, &mut connection, context) {
                    Ok(token) => return Ok((token, gateway)),
                    Err(error) => (connection.error_to_report(error, clock::now()), Some(gateway)),
                }
            }
            Err(error) => (error, None),
        };
        if error.is_transport_error() && was_suspended(&policy) {
            continue;
        }
        let retry_at = policy.next_attempt_at(&error, clock::now());
        // Closing the connection invalidates the code, so hide the code first.
        shared_status.publish(match &retry_at {
            Ok(_) => State::Connecting(Some(error)),
            Err(error) => State::Failed(error.clone()),
        });
        drop(gateway);
        // If the policy allows no retry, `retry_at?` ends the login here.
        waiter.wait_until(retry_at?)?;
        policy.start_attempt(clock::now())?;
    }
}

/// Reads from `gateway` until the token arrives or the connection ends with an error.
fn listen(gateway: &mut Gateway, state: &mut ConnectionState, context: &Context) -> Result<Token> {
    loop {
        let event = match gateway.read(state.wake_at())? {
            Incoming::Message(bytes) => Event::Received(Some(gateway::parse(bytes)?)),
            Incoming::Control => Event::Received(None),
            Incoming::Nothing => Event::Tick,
        };
        match state.handle(event, clock::now())? {
            Action::Listen => {}
            Action::Ping => gateway.ping(),
            Action::Show(code) => context.shared_status.publish(State::WaitingForPlayer(code)),
            Action::Withdraw(why) => context.shared_status.publish(State::Connecting(Some(why))),
            Action::Finish(token) => return Ok(token),
        }
    }
}
