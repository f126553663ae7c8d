//! An HTTP server on loopback, which answers as it is told and remembers what it was asked.

use std::collections::BTreeMap;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};

use serde_json::{Value, json};

#[derive(Clone, Debug, Default)]
pub struct Request {
    pub method: String,
    pub path: String,
    /// Of the query and of the form.
    pub parameters: BTreeMap<String, String>,
    /// By name, in lower case.
    pub headers: BTreeMap<String, String>,
    /// The first line, the headers and the body.
    pub raw: String,
}

impl Request {
    /// Empty if it is not there.
    pub fn get(&self, parameter: &str) -> &str {
        self.parameters.get(parameter).map_or("", String::as_str)
    }

    fn read(stream: &mut impl BufRead) -> io::Result<Self> {
        let mut request = Self::default();
        // TLS starts with this byte.
        if stream.fill_buf()?.first() == Some(&0x16) {
            return Ok(request);
        }
        while !request.raw.ends_with("\r\n\r\n") && stream.read_line(&mut request.raw)? > 0 {}
        let mut words = request.raw.split(' ');
        request.method = words.next().unwrap_or_default().into();
        let target = words.next().unwrap_or_default();
        // A proxy is given the whole address.
        let after_host = |rest: &str| target.len() - rest.len() + rest.find('/').unwrap();
        let target = &target[target.strip_prefix("http://").map_or(0, after_host)..];
        let (path, query) = target.split_once('?').unwrap_or((target, ""));
        request.path = path.into();
        let headers = request.raw.lines().filter_map(|line| line.split_once(": "));
        request.headers = headers
            .map(|(name, value)| (name.to_lowercase(), value.into()))
            .collect();
        let length = request
            .headers
            .get("content-length")
            .map_or(0, |length| length.parse().unwrap());
        let mut body = String::new();
        stream.take(length).read_to_string(&mut body)?;
        let pairs = [query, &body]
            .into_iter()
            .flat_map(|part| url::form_urlencoded::parse(part.as_bytes()));
        request.parameters = pairs
            .map(|(key, value)| (key.into(), value.into()))
            .collect();
        request.raw += &body;
        Ok(request)
    }
}

pub struct Reply {
    status: u16,
    headers: String,
    body: Vec<u8>,
    /// How many bytes of the body are promised, and never sent.
    lost_bytes: usize,
    /// Whether the connection then stays open.
    stalls: bool,
}

impl Reply {
    pub fn new(status: u16, body: impl Into<Vec<u8>>) -> Self {
        Self {
            status,
            headers: String::new(),
            body: body.into(),
            lost_bytes: 0,
            stalls: false,
        }
    }

    pub fn json(answer: &Value) -> Self {
        Self::new(200, answer.to_string())
    }

    pub fn error(code: &str) -> Self {
        Self::json(&json!({"error": {"code": code, "info": "As it is."}}))
    }

    pub fn redirect(status: u16, to: &str) -> Self {
        Self::new(status, "").with("Location", to)
    }

    pub fn with(mut self, header: &str, value: &str) -> Self {
        self.headers += &format!("{header}: {value}\r\n");
        self
    }

    pub fn gzipped(mut self) -> Self {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        encoder.write_all(&self.body).unwrap();
        self.body = encoder.finish().unwrap();
        self.with("Content-Encoding", "gzip")
    }

    pub fn cut(self) -> Self {
        Self {
            lost_bytes: 9,
            ..self
        }
    }

    pub fn stalled(self) -> Self {
        Self {
            stalls: true,
            ..self.cut()
        }
    }
}

/// It lives as long as the tests do.
pub struct Server {
    pub port: u16,
    log: Arc<Mutex<Vec<Request>>>,
}

impl Server {
    pub fn start(mut answer: impl FnMut(&Request) -> Reply + Send + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let (port, log) = (
            listener.local_addr().unwrap().port(),
            Arc::<Mutex<Vec<_>>>::default(),
        );
        let shared = log.clone();
        std::thread::spawn(move || {
            for stream in listener.incoming() {
                // The program may hang up on an answer.
                serve(&stream.unwrap(), &shared, &mut answer).unwrap_or_default();
            }
        });
        Self { port, log }
    }

    pub fn url(&self, path: &str) -> String {
        format!("http://127.0.0.1:{}{path}", self.port)
    }

    /// Those since the last call.
    pub fn requests(&self) -> Vec<Request> {
        std::mem::take(&mut self.log.lock().unwrap())
    }
}

fn serve(
    mut stream: &TcpStream,
    log: &Mutex<Vec<Request>>,
    answer: &mut impl FnMut(&Request) -> Reply,
) -> io::Result<()> {
    let mut reader = BufReader::new(stream);
    let request = Request::read(&mut reader)?;
    log.lock().unwrap().push(request.clone());
    // As a proxy, it opens every tunnel to itself.
    if request.method == "CONNECT" {
        stream.write_all(b"HTTP/1.1 200 OK\r\n\r\n")?;
        return serve(stream, log, answer);
    }
    let reply = answer(&request);
    let head = format!(
        "HTTP/1.1 {} Status\r\nConnection: close\r\nContent-Length: {}\r\n{}\r\n",
        reply.status,
        reply.body.len() + reply.lost_bytes,
        reply.headers
    );
    stream.write_all(&[head.as_bytes(), &reply.body].concat())?;
    if reply.stalls {
        io::copy(&mut reader, &mut io::sink())?;
    }
    Ok(())
}
