use super::*;

fn read<'a>(pieces: impl IntoIterator<Item = &'a [u8]>) -> Result<Option<HttpResponse>> {
    let request = request(Method::GET, "https://a/".into(), &HeaderMap::new());
    let mut exchange = Exchange::start(request).unwrap().0;
    let mut pieces = pieces.into_iter();
    while let Some(piece) = pieces.next() {
        if let Some(mut response) = exchange.feed(piece)? {
            response.unparsed.extend(pieces.flatten());
            return Ok(Some(response));
        }
    }
    Ok(exchange.finish_early())
}

fn read_whole(text: &str) -> Result<Option<HttpResponse>> {
    read([text.as_bytes()])
}

const CHUNKED: &str = "HTTP/1.1 403 No\r\nTransfer-Encoding: chunked\r\n\r\n";

#[test]
fn a_response_is_the_same_however_the_bytes_are_split() {
    let mut rng = fastrand::Rng::with_seed(1);
    for (text, status, body, unparsed) in [
        ("HTTP/1.1 200 OK\r\nContent-Length: 5\r\n\r\nhello!", 200, "hello", "!"),
        (&format!("{CHUNKED}2;x\r\nhe\r\n3\r\nllo\r\n0\r\nA: b\r\n\r\n"), 403, "hello", ""),
        ("HTTP/1.1 103 Hint\r\n\r\nHTTP/1.0 200 OK\r\n\r\nhello", 200, "hello", ""),
        ("HTTP/1.1 101 Go\r\nUpgrade: websocket\r\n\r\nframes", 101, "", "frames"),
        ("HTTP/1.1 401 No\r\nContent-Length: 9\r\n\r\ncut", 401, "cut", ""),
        ("HTTP/1.1 204 OK\r\nContent-Length: 0\r\n\r\n", 204, "", ""),
    ] {
        for _ in 0..300 {
            let pieces = text.as_bytes().chunk_by(|_, _| rng.u8(..6) > 0);
            let response = read(pieces).unwrap().unwrap();
            assert_eq!((response.status, &*response.body), (status, body.as_bytes()));
            assert_eq!(response.unparsed, unparsed.as_bytes());
        }
    }
}

#[test]
fn a_truncated_success_response_is_discarded() {
    assert_eq!(read_whole("HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\ncut"), Ok(None));
}

#[test]
fn an_oversized_response_fails_as_soon_as_its_size_is_known() {
    for text in [
        "HTTP/1.1 200 OK\r\nContent-Length: 262145\r\n\r\n".into(),
        format!("{CHUNKED}40001\r\n"),
        format!("{CHUNKED}1\r\na\r\n40000\r\n"),
        format!("HTTP/1.1 200 OK\r\n\r\n{}", "a".repeat(MAX_MESSAGE + 1)),
        format!("HTTP/1.1 200 OK\r\nA: {}", "a".repeat(MAX_HTTP_HEAD)),
        "SSH-2.0\r\n".into(),
    ] {
        assert_eq!(read_whole(&text).unwrap_err().kind, ErrorKind::Protocol);
    }
    let full = format!("{CHUNKED}40000\r\n{}\r\n0\r\n\r\n", "a".repeat(MAX_MESSAGE));
    assert_eq!(read_whole(&full).unwrap().unwrap().body.len(), MAX_MESSAGE);
}

#[test]
fn retry_after_is_seconds_or_a_date() {
    for (value, seconds) in [
        ("7", Some(7)),
        ("1.5", Some(2)),
        ("99999999999999999999", Some(u32::MAX)),
        ("Sun, 06 Nov 1994 08:50:07 GMT", Some(30)),
        ("-1", None),
        ("soon", None),
    ] {
        let date = "Date: Sun, 06 Nov 1994 08:49:37 GMT";
        let text = format!("HTTP/1.1 429 No\r\n{date}\r\nRetry-After: {value}\r\n\r\n");
        assert_eq!(read_whole(&text).unwrap().unwrap().retry_after_s(), seconds, "{value}");
    }
}
