//! A sample as one run of bytes, which costs far less to hand over than an object does.
//!
//! Seven little-endian words come first: the sizes of the payload, attachment, key and encoding, the
//! names' serial number, and the timestamp's seconds and nanoseconds. The four parts follow in that
//! order, then zeros up to a multiple of 8. The payload thus starts at 4 modulo 8, where a CDR
//! message's arrays are aligned.

use std::time::Duration;

use zenoh::bytes::{Encoding, ZBytes};
use zenoh::query::Query;
use zenoh::sample::Sample;

const HEADER_SIZE: usize = 28;
/// In place of the attachment's size, or the timestamp's nanoseconds.
const ABSENT: u32 = u32::MAX;

/// A key and an encoding. While their serial number stays the same, the reader does not decode them.
#[derive(Clone, Default)]
pub struct Names {
    serial: u32,
    key: String,
    encoding: Encoding,
    encoding_text: String,
}

impl Names {
    pub fn change_to(&mut self, key: &str, encoding: &Encoding) {
        if self.key != key || self.encoding != *encoding {
            *self = Self {
                serial: self.serial.wrapping_add(1),
                key: key.into(),
                encoding: encoding.clone(),
                encoding_text: encoding.to_string(),
            };
        }
    }
}

pub struct Record<'a> {
    payload: &'a ZBytes,
    attachment: Option<&'a ZBytes>,
    names: &'a Names,
    time: Option<Duration>,
}

impl<'a> Record<'a> {
    pub fn new(sample: &'a Sample, names: &'a Names) -> Self {
        Self {
            payload: sample.payload(),
            attachment: sample.attachment(),
            names,
            time: sample
                .timestamp()
                .map(|stamp| stamp.get_time().to_duration()),
        }
    }

    pub fn size(&self) -> usize {
        self.unpadded_size().next_multiple_of(8)
    }

    fn unpadded_size(&self) -> usize {
        let names = self.names.key.len() + self.names.encoding_text.len();
        HEADER_SIZE + self.payload.len() + self.attachment.map_or(0, ZBytes::len) + names
    }

    pub fn write(&self, mut append: impl FnMut(&[u8])) {
        let header = [
            self.payload.len() as u32,
            self.attachment.map_or(ABSENT, |bytes| bytes.len() as u32),
            self.names.key.len() as u32,
            self.names.encoding_text.len() as u32,
            self.names.serial,
            self.time.map_or(0, |time| time.as_secs() as u32),
            self.time.map_or(ABSENT, |time| time.subsec_nanos()),
        ];
        append(header.map(u32::to_le_bytes).as_flattened());
        self.payload.slices().for_each(&mut append);
        if let Some(attachment) = self.attachment {
            attachment.slices().for_each(&mut append);
        }
        append(self.names.key.as_bytes());
        append(self.names.encoding_text.as_bytes());
        append(&[0; 7][..self.unpadded_size().wrapping_neg() % 8]);
    }

    fn to_vec(&self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(self.size());
        self.write(|part| bytes.extend_from_slice(part));
        bytes
    }
}

pub fn of_reply(sample: &Sample) -> Vec<u8> {
    let mut names = Names::default();
    names.change_to(sample.key_expr(), sample.encoding());
    Record::new(sample, &names).to_vec()
}

pub fn of_query(query: &Query) -> Vec<u8> {
    let mut names = Names::default();
    names.change_to(
        query.key_expr(),
        &query.encoding().cloned().unwrap_or_default(),
    );
    Record {
        payload: &query.payload().cloned().unwrap_or_default(),
        attachment: query.attachment(),
        names: &names,
        time: None,
    }
    .to_vec()
}
