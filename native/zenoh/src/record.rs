//! A sample as one run of bytes, which costs far less to hand over than an object does.
//!
//! Seven little-endian words come first: the sizes of the payload, attachment, key and encoding,
//! then whether there is a timestamp, and its seconds and nanoseconds. The four parts follow in that
//! order, then zeros up to a multiple of 8. The payload thus starts at 4 modulo 8, where a CDR
//! message's arrays are aligned.

use std::time::Duration;

use zenoh::bytes::ZBytes;
use zenoh::query::Query;
use zenoh::sample::{Sample, SampleFields};

pub const HEADER_SIZE: usize = 28;
/// In place of a size: there is no attachment, or the names are those of the record before.
const ABSENT: u32 = u32::MAX;

pub struct Record {
    payload: ZBytes,
    attachment: Option<ZBytes>,
    /// The key and the encoding.
    names: Option<(String, String)>,
    time: Option<Duration>,
}

impl Record {
    pub fn of_sample(sample: Sample, named: bool) -> Self {
        let SampleFields {
            payload,
            attachment,
            key_expr,
            encoding,
            timestamp,
            ..
        } = sample.into();
        Self {
            payload,
            attachment,
            names: named.then(|| (key_expr.to_string(), encoding.to_string())),
            time: timestamp.map(|stamp| stamp.get_time().to_duration()),
        }
    }

    pub fn of_query(query: &Query) -> Self {
        let encoding = query
            .encoding()
            .map(ToString::to_string)
            .unwrap_or_default();
        Self {
            payload: query.payload().cloned().unwrap_or_default(),
            attachment: query.attachment().cloned(),
            names: Some((query.key_expr().to_string(), encoding)),
            time: None,
        }
    }

    pub fn size(&self) -> usize {
        let attachment = self.attachment.as_ref().map_or(0, ZBytes::len);
        let names = self
            .names
            .as_ref()
            .map_or(0, |(key, encoding)| key.len() + encoding.len());
        (HEADER_SIZE + self.payload.len() + attachment + names).next_multiple_of(8)
    }

    /// `out` is `size()` long.
    pub fn write(&self, out: &mut [u8]) {
        let word = |size: Option<usize>| size.map_or(ABSENT, |size| size as u32);
        let time = self.time.unwrap_or_default();
        let header = [
            word(Some(self.payload.len())),
            word(self.attachment.as_ref().map(ZBytes::len)),
            word(self.names.as_ref().map(|(key, _)| key.len())),
            word(self.names.as_ref().map(|(_, encoding)| encoding.len())),
            u32::from(self.time.is_some()),
            time.as_secs() as u32,
            time.subsec_nanos(),
        ]
        .map(u32::to_le_bytes);
        let mut at = 0;
        let mut append = |part: &[u8]| {
            out[at..at + part.len()].copy_from_slice(part);
            at += part.len();
        };
        append(header.as_flattened());
        self.payload.slices().for_each(&mut append);
        self.attachment
            .iter()
            .flat_map(ZBytes::slices)
            .for_each(&mut append);
        if let Some((key, encoding)) = &self.names {
            append(key.as_bytes());
            append(encoding.as_bytes());
        }
        out[at..].fill(0);
    }

    pub fn to_vec(&self) -> Vec<u8> {
        let mut bytes = vec![0; self.size()];
        self.write(&mut bytes);
        bytes
    }
}
