//! A socket that never lets timely see a failure, since timely would spread it by panicking.
//!
//! A broken connection raises the [`Alarm`] instead, and looks to timely like a clean shutdown.

use std::io::{self, BufReader, Cursor, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use timely::communication::allocator::zero_copy::stream::Stream;
use timely::communication::networking::MessageHeader;

/// The header with which a process says that it has no more to send.
const FAREWELL: MessageHeader =
    MessageHeader { channel: 0, source: 0, target_lower: 0, target_upper: 0, length: 0, seqno: 0 };

/// What the connections of a process have noticed.
#[derive(Debug, Default)]
pub(super) struct Alarm {
    pub fault: OnceLock<String>,
    /// The first peer to go, for any reason. The run is then over, or about to be.
    pub departure: OnceLock<(Instant, String)>,
}

pub(super) struct WatchedStream {
    socket: BufReader<TcpStream>,
    peer: String,
    alarm: Arc<Alarm>,
    /// Only whole messages are passed on, so that a farewell can always come next.
    message: Cursor<Vec<u8>>,
    has_ended: bool,
}

impl WatchedStream {
    pub fn new(socket: TcpStream, peer: String, alarm: Arc<Alarm>) -> Self {
        Self {
            socket: BufReader::new(socket),
            peer,
            alarm,
            message: Cursor::default(),
            has_ended: false,
        }
    }

    /// Returns whether it is a real message, rather than the farewell.
    fn read_message(socket: &mut impl Read, bytes: &mut Vec<u8>) -> io::Result<bool> {
        // The header is six big-endian words, of which the fifth is the length.
        let mut header = [[0u8; 8]; 6];
        socket.read_exact(header.as_flattened_mut())?;
        let length = u64::from_be_bytes(header[4]);
        bytes.extend(header.as_flattened());
        match socket.take(length).read_to_end(bytes)? as u64 {
            read if read < length => Err(io::ErrorKind::UnexpectedEof.into()),
            _ => Ok(length > 0),
        }
    }
}

impl Read for WatchedStream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.message.position() == self.message.get_ref().len() as u64 && !self.has_ended {
            self.message.set_position(0);
            let bytes = self.message.get_mut();
            bytes.clear();
            let read = Self::read_message(&mut self.socket, bytes);
            self.has_ended = !matches!(read, Ok(true));
            if let Err(cause) = read {
                let cause = if cause.kind() == io::ErrorKind::UnexpectedEof {
                    "it ended mid-run".to_owned()
                } else {
                    cause.to_string()
                };
                self.alarm
                    .fault
                    .get_or_init(|| format!("lost the connection to {}: {cause}", self.peer));
                bytes.clear();
                FAREWELL.write_to(bytes)?;
            }
            if self.has_ended {
                self.alarm.departure.get_or_init(|| (Instant::now(), self.peer.clone()));
            }
        }
        self.message.read(buffer)
    }
}

/// A failed write is not reported here: the reading side sees the same failure, after any last
/// message in which the peer gave its reason.
impl Write for WatchedStream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.socket.get_ref().write_all(bytes).is_err() {
            self.alarm.departure.get_or_init(|| (Instant::now(), self.peer.clone()));
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Stream for WatchedStream {
    fn try_clone(&self) -> io::Result<Self> {
        Ok(Self::new(
            self.socket.get_ref().try_clone()?,
            self.peer.clone(),
            Arc::clone(&self.alarm),
        ))
    }

    fn set_nonblocking(&self, nonblocking: bool) -> io::Result<()> {
        self.socket.get_ref().set_nonblocking(nonblocking)
    }

    fn shutdown(&self, how: Shutdown) -> io::Result<()> {
        self.socket.get_ref().shutdown(how).or(Ok(()))
    }
}
