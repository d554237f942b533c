//! Calls to mod.io's REST API.

use ureq_proto::http::request;

use super::worker::Context;
use crate::clock::{self, Time};
use crate::config::ValidatedConfig;
use crate::error::Result;
use crate::net;
use crate::protocol::http::HttpResponse;
use crate::protocol::{rest, terms};
use crate::status::User;
use crate::string_utils::Secret;
use crate::terms::Terms;

/// A system call that blocks for long looks like a sleep too, and must not keep a call going.
const MAX_SUSPEND_RETRIES: u32 = 3;

/// Calls that share one deadline. A sleep starts it afresh, and repeats the call that it broke.
pub struct RestClient<'a> {
    context: &'a Context<'a>,
    began: Time,
    deadline: Time,
}

impl<'a> RestClient<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        let began = clock::now();
        Self { context, began, deadline: began + context.config.connection_options.connect_timeout }
    }

    pub fn with_deadline(self, deadline: Time) -> Self {
        Self { deadline, ..self }
    }

    /// A dead token is `NotSignedIn`.
    pub fn fetch_user(&mut self, token: &Secret) -> Result<User> {
        let ValidatedConfig { api, headers, .. } = self.context.config;
        rest::parse_user(&self.call(|| rest::me_request(&api.url, headers, token))?, token)
    }

    pub fn revoke(&mut self, token: &Secret) -> Result<()> {
        let ValidatedConfig { api, headers, .. } = self.context.config;
        rest::parse_logout(&self.call(|| rest::logout_request(&api.url, headers, token))?, token)
    }

    pub fn fetch_terms(&mut self, key: &Secret) -> Result<Terms> {
        let ValidatedConfig { api, headers, .. } = self.context.config;
        terms::parse(&self.call(|| Ok(terms::request(&api.url, headers, key)))?, key)
    }

    fn call(&mut self, request: impl Fn() -> Result<request::Builder>) -> Result<HttpResponse> {
        let mut suspend_retries = 0;
        loop {
            if self.was_suspended() {
                *self = Self::new(self.context);
            }
            match self.attempt(request()?) {
                Err(error)
                    if error.is_transport_error()
                        && self.was_suspended()
                        && suspend_retries < MAX_SUSPEND_RETRIES =>
                {
                    suspend_retries += 1
                }
                result => return result,
            }
        }
    }

    fn was_suspended(&self) -> bool {
        self.context.waiter.resumed_at() > self.began
    }

    fn attempt(&self, request: request::Builder) -> Result<HttpResponse> {
        let Context { config, waiter, .. } = self.context;
        waiter.set_deadline(self.deadline);
        let mut stream = net::connect(&config.api, &config.roots, waiter)?;
        net::send_request(&mut stream, request, &config.api.url.address, waiter)
    }
}
