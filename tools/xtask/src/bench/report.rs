//! Turns the benchmarks' samples into the Markdown tables of docs/benchmarks.md.
//!
//! `bench::measure` collects the samples and asks for the tables.

use std::collections::HashMap;

use anyhow::{Context, Result};

use super::relay::ROUND_TRIP;

/// The samples of each benchmark by its name, sorted. Times are in nanoseconds, and sizes in bytes.
#[derive(Default)]
pub struct Samples(HashMap<String, Vec<f64>>);

impl Samples {
    /// Adds the sample from each line of `output` that has the form `name value`.
    pub fn add(&mut self, output: &str) {
        for (name, value) in output.lines().filter_map(|line| line.split_once(' ')) {
            if let Ok(value) = value.parse() {
                let values = self.0.entry(name.into()).or_default();
                values.insert(values.partition_point(|&earlier| earlier < value), value);
            }
        }
    }

    fn quantile(&self, name: &str, fraction: f64) -> Result<f64> {
        let values = self.0.get(name).with_context(|| format!("nothing measured {name}"))?;
        Ok(values[((values.len() - 1) as f64 * fraction).round() as usize])
    }

    fn median(&self, name: &str) -> Result<f64> {
        self.quantile(name, 0.5)
    }

    /// Formats a benchmark's median, followed by its 95th percentile in brackets.
    fn times(&self, name: &str) -> Result<String> {
        let (median, tail) = (self.median(name)?, self.quantile(name, 0.95)?);
        let (scale, unit) = match median {
            1e6.. => (1e6, "ms"),
            1e3.. => (1e3, "µs"),
            _ => (1.0, "ns"),
        };
        let digits = if median / scale < 10.0 { 2 } else { 1 };
        Ok(format!("{:.digits$} ({:.digits$}) {unit}", median / scale, tail / scale))
    }
}

const NO_TARGET: f64 = f64::INFINITY;
/// The rows of the first table. Each has its label, the name of our samples, the baseline's label,
/// the name of the baseline's samples, and the highest ratio that meets the target.
const COMPARISONS: [(&str, &str, &str, &str, f64); 20] = [
    ("Start to code, new process", "first", "libwebsockets", "lws", 0.5),
    ("Start to code, new process", "first", "Mono `ClientWebSocket`", "mono", 1.0),
    ("Start to code, new process", "first", "Godot `WebSocketPeer`", "godot", 1.0),
    (
        "Start to code, new process, built from source",
        "first_source",
        "libwebsockets",
        "lws",
        NO_TARGET,
    ),
    ("Start to code, distant server", "distant", "bare TLS client", "distant_bare", 1.05),
    (
        "Start to code, distant server, built from source",
        "distant_source",
        "bare TLS client",
        "distant_bare",
        1.05,
    ),
    ("Start to code, later login", "later", "bare TLS client", "later_bare", 1.25),
    (
        "Start to code, later login, 50 ms per round trip",
        "relayed",
        "bare TLS client",
        "relayed_bare",
        NO_TARGET,
    ),
    ("Poll of a login, nothing changed", "poll", "mutex lock and unlock", "mutex", 3.0),
    ("Poll of a screen, nothing changed", "screen_poll", "`modio_dl_poll`", "poll", 4.0),
    ("`modio_dl_start`", "start", "`pthread_create`", "pthread", 3.0),
    ("`modio_dl_start`, with a token store", "start_store", "`pthread_create`", "pthread", 3.0),
    ("`modio_dl_free`", "free", "`pthread_create`", "pthread", 3.0),
    ("`modio_dl_start`, stalled server", "start_stalled", "`pthread_create`", "pthread", 3.0),
    ("`modio_dl_free`, stalled server", "free_stalled", "`pthread_create`", "pthread", 3.0),
    ("Delivery of the token", "token", "bare TLS read", "token_bare", 2.0),
    ("Godot panel's longest frame, English", "panel_en", "plain labels", "labels_en", 1.0),
    ("Godot panel's longest frame, Japanese", "panel_ja", "plain labels", "labels_ja", 0.15),
    ("Godot panel's longest frame, Arabic", "panel_ar", "plain labels", "labels_ar", NO_TARGET),
    ("Godot panel's longest frame, Thai", "panel_th", "plain labels", "labels_th", NO_TARGET),
];

pub fn table(samples: &Samples) -> Result<String> {
    let verdict = |value: f64, limit: f64| if value <= limit { "met" } else { "**missed**" };
    let mut text =
        String::from("\n| Measure | modio-dl | Baseline | Baseline's time | Ratio | Target |\n");
    text += "|---|---|---|---|---|---|\n";
    for (measure, ours, baseline, theirs, limit) in COMPARISONS {
        let ratio = samples.median(ours)? / samples.median(theirs)?;
        let (ours, theirs) = (samples.times(ours)?, samples.times(theirs)?);
        let target = match limit {
            NO_TARGET => "None".into(),
            _ => format!("{limit}: {}", verdict(ratio, limit)),
        };
        text +=
            &format!("| {measure} | {ours} | {baseline} | {theirs} | {ratio:.2} | {target} |\n");
    }

    text += "\n| Measure | modio-dl | Target |\n|---|---|---|\n";
    let trips = (samples.median("relayed")? / ROUND_TRIP.as_nanos() as f64).round();
    for (measure, value, digits, limit) in [
        ("Network round trips before the code arrives", trips, 0, 3.0),
        ("Wake-ups per second while waiting for the player", samples.median("wakeups")?, 2, 1.0),
        (
            "Memory per login with 100 logins waiting, in KiB",
            samples.median("memory_100")? / 1024.0,
            0,
            256.0,
        ),
        (
            "Memory per login with 1,000 logins waiting, in KiB",
            samples.median("memory_1000")? / 1024.0,
            0,
            256.0,
        ),
        (
            "Hand-over with 200,000 subscriptions, in ms",
            samples.median("hand_over")? / 1e6,
            1,
            250.0,
        ),
        (
            "Heap growth over 1,000 retries of a screen, in bytes",
            samples.median("retries")?,
            0,
            1000.0,
        ),
        ("Size of the Windows DLL, in MB", samples.median("dll")? / 1e6, 2, 2.0),
    ] {
        text += &format!("| {measure} | {value:.digits$} | {limit}: {} |\n", verdict(value, limit));
    }
    Ok(text
        + "\nTimes are medians, with the 95th percentile in brackets.\n\
               An unchanged poll allocated nothing. That of a login also made no system call.\n")
}
