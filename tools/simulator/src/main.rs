//! The program `modio-dl-simulator`. It starts the simulator, and prints how to connect to it.

use std::process::ExitCode;

use modio_dl_simulator::{Options, Simulator};

fn main() -> ExitCode {
    if let Err(problem) = start(argh::from_env()) {
        eprintln!("modio-dl-simulator: {problem}");
        return ExitCode::FAILURE;
    }
    loop {
        std::thread::park();
    }
}

fn start(options: Options) -> Result<(), String> {
    let ca_file = options.ca_file.clone().unwrap_or("simulator-ca.pem".into());
    let port = options.port;
    let simulator = Simulator::start(options)
        .map_err(|cause| format!("cannot serve on port {port}: {cause}"))?;
    std::fs::write(&ca_file, &simulator.ca_pem)
        .map_err(|cause| format!("cannot write {}: {cause}", ca_file.display()))?;

    let port = simulator.port;
    println!("gateway_url  {}", simulator.gateway_url());
    println!("api_url      {}", simulator.api_url());
    println!("ca_pem       the text of {}", ca_file.display());
    println!("Without TLS  ws://localhost:{port}/ and http://localhost:{port}/v1");
    println!("Enter codes at http://127.0.0.1:{port}/connect. Ctrl+C stops the simulator.");
    Ok(())
}
