//! Sends requests to mod.io's REST API for a login, a sign-out or a hand-over. `protocol/` builds
//! and parses the messages, and `net/` opens the connections.

use std::time::Duration;

use ureq_proto::http::request;

use super::worker::Context;
use crate::clock::{self, Time};
use crate::config::ValidatedConfig;
use crate::error::{Error, Result};
use crate::net;
use crate::protocol::http::HttpResponse;
use crate::protocol::{rest, terms};
use crate::status::User;
use crate::string_utils::Secret;
use crate::terms::Terms;

/// How many times one request may be repeated after a system suspend. A system call that blocks for
/// a long time also looks like a suspend. Without this limit, such a call could make the request
/// repeat for ever.
const MAX_SUSPEND_RETRIES: u32 = 3;

/// Makes REST requests that all share one deadline. After a system suspend, the timeout starts
/// again. A request that lost its connection during the suspend is repeated.
pub struct RestClient<'a> {
    context: &'a Context<'a>,
    timeout: Duration,
    started_at: Time,
    deadline: Time,
}

impl<'a> RestClient<'a> {
    /// Returns a client whose requests must all finish within the config's connect timeout, counted
    /// from now.
    pub fn new(context: &'a Context<'a>) -> Self {
        Self::with_timeout(context, context.config.connection_options.connect_timeout)
    }

    pub fn with_timeout(context: &'a Context<'a>, timeout: Duration) -> Self {
        let started_at = clock::now();
        Self { context, timeout, started_at, deadline: started_at + timeout }
    }

    pub fn with_deadline(self, deadline: Time) -> Self {
        Self { deadline, ..self }
    }

    /// Returns the user who owns `token`. The error is `NotSignedIn` if mod.io rejects the token.
    pub fn fetch_user(&mut self, token: &Secret) -> Result<User> {
        let ValidatedConfig { api, headers, .. } = self.context.config;
        rest::parse_user(&self.call(|| rest::me_request(&api.url, headers, token))?, token)
    }

    /// Asks mod.io to revoke `token`. A token that mod.io already rejects counts as revoked.
    pub fn revoke(&mut self, token: &Secret) -> Result<()> {
        let ValidatedConfig { api, headers, .. } = self.context.config;
        rest::parse_logout(&self.call(|| rest::logout_request(&api.url, headers, token))?, token)
    }

    /// Fetches the text, the links and the button labels of mod.io's terms dialog.
    pub fn fetch_terms(&mut self, api_key: &Secret) -> Result<Terms> {
        let ValidatedConfig { api, headers, .. } = self.context.config;
        terms::parse(&self.call(|| Ok(terms::request(&api.url, headers, api_key)))?, api_key)
    }

    fn call(&mut self, request: impl Fn() -> Result<request::Builder>) -> Result<HttpResponse> {
        let mut suspend_retries = 0;
        loop {
            if self.was_suspended() {
                *self = Self::with_timeout(self.context, self.timeout);
            }
            let result = self.attempt(request()?);
            let lost_connection = result.as_ref().is_err_and(Error::is_transport_error);
            if !lost_connection || !self.was_suspended() || suspend_retries == MAX_SUSPEND_RETRIES {
                return result;
            }
            suspend_retries += 1;
        }
    }

    fn was_suspended(&self) -> bool {
        self.context.waiter.resumed_at() > self.started_at
    }

    fn attempt(&self, request: request::Builder) -> Result<HttpResponse> {
        let Context { config, waiter, .. } = self.context;
        waiter.set_deadline(self.deadline);
        let mut stream = net::connect(&config.api, &config.roots, waiter)?;
        net::send_request(&mut stream, request, &config.api.url.address, waiter)
    }
}
