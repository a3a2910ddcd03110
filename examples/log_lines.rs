//! Summarises a web server's access log, with one rule whose capture groups fill the fields.
//!
//! `cargo run --example log_lines < access.log`

use scanner_runtime::Scanner;
use std::collections::BTreeMap;
use std::io::{self, Read};
use std::net::IpAddr;
use std::process::ExitCode;

/// The Common Log Format. What the combined format adds to it is passed over.
#[derive(Scanner, Debug, PartialEq)]
#[scanner(skip = r"[\r\n]+", reject(r"[^\r\n]+", "not a line of an access log"))]
#[scanner(subpattern(time = r"\[[^:\s]+:(?<hour>[0-9]{2}):[0-9:]{5} [-+][0-9]{4}\]"))]
#[scanner(subpattern(request = r#""[A-Z]+ (?<path>\S+) HTTP/[0-9.]+""#))]
#[scanner(subpattern(response = "(?<status>[0-9]{3}) (?:(?<size>[0-9]+)|-)"))]
enum Line<'s> {
    #[regex(r"(?<client>\S+) \S+ \S+ (?&time) (?&request) (?&response)(?R: .*)?")]
    Request { client: IpAddr, hour: u8, path: &'s str, status: u16, size: Option<u64> },
}

#[derive(Debug, Default, PartialEq)]
struct Summary {
    /// The requests and the bytes sent in each hour of the day.
    hours: BTreeMap<u8, (u64, u64)>,
    failures: Vec<String>,
    bad_lines: Vec<String>,
}

fn summarize(log: impl Read) -> io::Result<Summary> {
    let (mut lines, mut summary) = (Line::stream(log), Summary::default());
    while let Some((line, place)) = lines.next_token()? {
        match line {
            Ok(Line::Request { client, hour, path, status, size }) => {
                let (requests, bytes) = summary.hours.entry(hour).or_default();
                *requests += 1;
                *bytes = bytes.saturating_add(size.unwrap_or(0));
                if status >= 500 {
                    summary.failures.push(format!("{status} for {path:?} from {client}"));
                }
            }
            Err(error) => summary.bad_lines.push(format!("{}: {error}", place.location())),
        }
    }
    Ok(summary)
}

fn main() -> io::Result<ExitCode> {
    let summary = summarize(io::stdin())?;
    for (hour, (requests, bytes)) in &summary.hours {
        println!("{hour:02}:00  {requests} requests, {bytes} bytes");
    }
    summary.failures.iter().for_each(|failure| println!("{failure}"));
    summary.bad_lines.iter().for_each(|complaint| eprintln!("{complaint}"));
    Ok(if summary.bad_lines.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

#[cfg(test)]
mod tests {
    use super::summarize;

    const LOG: &str = r#"192.0.2.1 - - [03/May/2025:09:15:02 +0000] "GET / HTTP/1.1" 200 512
2001:db8::1 - admin [03/May/2025:09:59:59 +0000] "POST /save HTTP/2" 503 - "-" "curl/8.5"
restarted
192.0.2.999 - - [03/May/2025:10:00:00 +0000] "GET / HTTP/1.1" 200 512
192.0.2.7 - - [03/May/2025:10:00:01 +0000] "GET /a.css HTTP/1.1" 200 30
"#;

    #[test]
    fn requests_are_counted_and_bad_lines_placed() {
        for log in [LOG.to_owned(), LOG.replace('\n', "\r\n")] {
            let summary = summarize(log.as_bytes()).unwrap();
            assert_eq!(summary.hours, [(9, (2, 512)), (10, (1, 30))].into());
            assert_eq!(summary.failures, [r#"503 for "/save" from 2001:db8::1"#]);
            let bad =
                ["3:1: not a line of an access log", "4:1: value is malformed or out of range"];
            assert_eq!(summary.bad_lines, bad);
        }
    }
}
