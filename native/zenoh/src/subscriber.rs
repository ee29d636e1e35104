use std::collections::VecDeque;
use std::sync::{Arc, Condvar, Mutex, PoisonError};

use napi::bindgen_prelude::BufferSlice;
use napi_derive::napi;
use zenoh::Wait;
use zenoh::bytes::{Encoding, ZBytes};
use zenoh::key_expr::KeyExpr;
use zenoh::sample::{Sample, SampleKind};

use crate::events::{Event, Events};
use crate::record::{HEADER_SIZE, Record};
use crate::{failure, lock};

#[napi(object)]
#[derive(Clone, Default)]
pub struct Limits {
    pub capacity: u32,
    pub max_bytes: f64,
    /// `oldest`, `newest` or `never`.
    pub drop: String,
}

#[napi(object)]
pub struct Stats {
    pub received: f64,
    pub dropped: f64,
    pub queued: f64,
}

/// It fills on Zenoh's threads, so its bound holds however long JavaScript stalls.
#[derive(Default)]
struct Queue {
    limits: Limits,
    samples: VecDeque<Sample>,
    bytes: usize,
    received: u64,
    dropped: u64,
    awaited: bool,
    blocked: bool,
    closed: bool,
}

#[derive(Default)]
struct Shared {
    queue: Mutex<Queue>,
    room: Condvar,
}

const BATCH_BYTES: usize = 3584;

fn size_of(sample: &Sample) -> usize {
    sample.payload().len() + sample.attachment().map_or(0, ZBytes::len)
}

impl Queue {
    fn push(&mut self, sample: Sample) {
        self.received += 1;
        let size = size_of(&sample);
        while !self.has_room_for(size) {
            self.dropped += 1;
            if self.limits.drop == "newest" {
                return;
            }
            self.pop();
        }
        self.bytes += size;
        self.samples.push_back(sample);
    }

    fn has_room_for(&self, size: usize) -> bool {
        let Limits {
            capacity,
            max_bytes,
            ..
        } = self.limits;
        self.samples.is_empty()
            || (self.samples.len() < capacity as usize && (self.bytes + size) as f64 <= max_bytes)
    }

    fn pop(&mut self) -> Option<Sample> {
        let sample = self.samples.pop_front()?;
        self.bytes -= size_of(&sample);
        Some(sample)
    }
}

impl Shared {
    /// Returns whether JavaScript asked to be told.
    fn deliver(&self, sample: Sample) -> bool {
        let mut queue = lock(&self.queue);
        while !queue.closed && !queue.has_room_for(size_of(&sample)) && queue.limits.drop == "never"
        {
            queue.blocked = true;
            queue = self
                .room
                .wait(queue)
                .unwrap_or_else(PoisonError::into_inner);
        }
        if !queue.closed {
            queue.push(sample);
        }
        std::mem::take(&mut queue.awaited)
    }

    /// The next sample and, behind a backlog of small ones, a few more. Those can no longer be
    /// dropped, so they are at most an eighth of the capacity.
    fn take(&self) -> Vec<Sample> {
        let mut queue = lock(&self.queue);
        let capacity = queue.limits.capacity as usize;
        let mut bytes = 0;
        let small = queue
            .samples
            .iter()
            .take(capacity / 8)
            .take_while(|sample| {
                bytes += size_of(sample) + HEADER_SIZE;
                bytes <= BATCH_BYTES
            });
        let count = small.count().max(1);
        let batch = std::iter::from_fn(|| queue.pop()).take(count).collect();
        // Waking the link for each sample would cost more than the sample does.
        if queue.blocked && queue.samples.len() <= capacity / 2 {
            queue.blocked = false;
            self.room.notify_all();
        }
        batch
    }
}

#[napi]
pub struct Subscriber {
    declared: Vec<zenoh::pubsub::Subscriber<()>>,
    shared: Arc<Shared>,
    taken: Vec<Record>,
    last_names: Option<(KeyExpr<'static>, Encoding)>,
}

impl Subscriber {
    pub fn declare(
        session: &zenoh::Session,
        events: &Events,
        id: u32,
        patterns: Vec<String>,
        limits: Limits,
    ) -> zenoh::Result<Self> {
        let shared = Arc::new(Shared::default());
        lock(&shared.queue).limits = limits;
        let declare = |pattern: String| {
            let (shared, events) = (shared.clone(), events.clone());
            let receive = move |sample: Sample| {
                if sample.kind() == SampleKind::Put && shared.deliver(sample) {
                    events.send(Event::of("ready", id));
                }
            };
            session
                .declare_subscriber(KeyExpr::autocanonize(pattern)?)
                .callback(receive)
                .wait()
        };
        let declared = patterns
            .into_iter()
            .map(declare)
            .collect::<zenoh::Result<_>>()?;
        Ok(Self {
            declared,
            shared,
            taken: Vec::new(),
            last_names: None,
        })
    }
}

#[napi]
impl Subscriber {
    /// Takes samples for `read`, and returns the size of their records; 0 if there are none.
    #[napi(catch_unwind)]
    pub fn take(&mut self) -> f64 {
        for sample in self.shared.take() {
            let (key, encoding) = (sample.key_expr(), sample.encoding());
            let renamed = self
                .last_names
                .as_ref()
                .is_none_or(|last| (&last.0, &last.1) != (key, encoding));
            if renamed {
                self.last_names = Some((key.clone(), encoding.clone()));
            }
            self.taken.push(Record::of_sample(sample, renamed));
        }
        self.taken.iter().map(Record::size).sum::<usize>() as f64
    }

    #[napi(catch_unwind)]
    pub fn read(&mut self, mut out: BufferSlice, offset: u32) -> napi::Result<()> {
        let mut at = offset as usize;
        for record in self.taken.drain(..) {
            let room = out
                .get_mut(at..at + record.size())
                .ok_or_else(|| failure("The samples do not fit"))?;
            record.write(room);
            at += room.len();
        }
        Ok(())
    }

    /// Asks for a `ready` event at the next sample. Returns false instead if one is waiting.
    #[napi(catch_unwind)]
    pub fn arm(&self) -> bool {
        let mut queue = lock(&self.shared.queue);
        queue.awaited = queue.samples.is_empty();
        queue.awaited
    }

    #[napi(catch_unwind)]
    pub fn stats(&self) -> Stats {
        let queue = lock(&self.shared.queue);
        Stats {
            received: queue.received as f64,
            dropped: queue.dropped as f64,
            queued: queue.samples.len() as f64,
        }
    }

    #[napi(catch_unwind)]
    pub fn close(&mut self) {
        let mut queue = lock(&self.shared.queue);
        queue.closed = true;
        while queue.pop().is_some() {}
        drop(queue);
        self.shared.room.notify_all();
        self.declared.clear();
    }
}

impl Drop for Subscriber {
    fn drop(&mut self) {
        self.close();
    }
}
