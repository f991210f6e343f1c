//! Opening a file or standard input, and undoing gzip and UTF-16.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

use crate::{Error, Result};

pub(crate) type Reader = Box<dyn Read + Send>;

/// Enough to recognize any binary format or encoding.
const SIGNATURE_BYTES: u64 = 64;

/// Decompressed bytes, of which the first few have been looked at.
pub(crate) struct Bytes {
    pub file: String,
    pub signature: Vec<u8>,
    pub gzipped: bool,
    rest: Reader,
}

impl Bytes {
    /// Opens `path`, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self> {
        if path == Path::new("-") {
            return Self::new("standard input".to_owned(), Box::new(io::stdin()), false);
        }
        let file = File::open(path).map_err(|cause| Error::io(path.display(), cause))?;
        Self::new(path.display().to_string(), Box::new(file), false)
    }

    fn new(file: String, mut rest: Reader, gzipped: bool) -> Result<Self> {
        let mut signature = Vec::new();
        let read = rest.by_ref().take(SIGNATURE_BYTES).read_to_end(&mut signature);
        read.map_err(|cause| read_error(&file, gzipped, cause))?;
        let bytes = Self { file, signature, gzipped, rest };
        if gzipped || !bytes.signature.starts_with(&[0x1f, 0x8b, 8]) {
            return Ok(bytes);
        }
        Self::new(bytes.file.clone(), Box::new(MultiGzDecoder::new(bytes.into_reader())), true)
    }

    pub fn into_reader(self) -> Reader {
        Box::new(Cursor::new(self.signature).chain(self.rest))
    }

    /// By its byte-order mark, or by the zero beside each ASCII character.
    pub fn utf16(&self) -> Option<&'static Encoding> {
        if let Some((encoding, 2)) = Encoding::for_bom(&self.signature) {
            return Some(encoding);
        }
        let zeros =
            |first| self.signature.iter().skip(first).step_by(2).filter(|&&b| b == 0).count();
        match (zeros(0), zeros(1)) {
            (0, odd) if odd > self.signature.len() / 8 => Some(UTF_16LE),
            (even, 0) if even > self.signature.len() / 8 => Some(UTF_16BE),
            _ => None,
        }
    }

    /// The bytes with UTF-16 turned into UTF-8. Other encodings are settled line by line.
    pub fn into_text(self) -> Result<Reader> {
        const FOREIGN: [(&[u8], &str); 7] = [
            (b"\xff\xfe\0\0", "UTF-32 text; save it as UTF-8"),
            (b"\0\0\xfe\xff", "UTF-32 text; save it as UTF-8"),
            (b"PK\x03\x04", "a zip archive or a workbook; unpack it, or save it as CSV"),
            (b"\xd0\xcf\x11\xe0", "a workbook; save it as CSV"),
            (b"BZh91AY", "compressed with bzip2; unpack it, or use gzip"),
            (b"\xfd7zXZ", "compressed with xz; unpack it, or use gzip"),
            (b"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it, or use gzip"),
        ];
        if let Some((_, what)) = FOREIGN.iter().find(|(mark, _)| self.signature.starts_with(mark)) {
            return Err(Error::malformed(&self.file, None, format!("this is {what}")));
        }
        Ok(match self.utf16() {
            None => self.into_reader(),
            encoding => Box::new(
                DecodeReaderBytesBuilder::new().encoding(encoding).build(self.into_reader()),
            ),
        })
    }
}

pub(crate) fn read_error(file: &str, gzipped: bool, cause: io::Error) -> Error {
    if gzipped && cause.raw_os_error().is_none() {
        return Error::malformed(
            file,
            None,
            format!("the gzip data is damaged or cut short ({cause})"),
        );
    }
    Error::io(file, cause)
}
