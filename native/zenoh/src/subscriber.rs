use std::sync::Arc;

use napi::bindgen_prelude::BufferSlice;
use napi_derive::napi;
use zenoh::Wait;
use zenoh::key_expr::KeyExpr;
use zenoh::sample::{Sample, SampleKind};

use crate::events::{Event, Events};
use crate::failure;
use crate::queue::{Batch, Limits, Queue, Stats};

#[napi]
pub struct Subscriber {
    declared: Vec<zenoh::pubsub::Subscriber<()>>,
    queue: Arc<Queue>,
    taken: Batch,
}

impl Subscriber {
    pub fn declare(
        session: &zenoh::Session,
        events: &Events,
        id: u32,
        patterns: Vec<String>,
        limits: Limits,
    ) -> zenoh::Result<Self> {
        let queue = Arc::new(Queue::new(limits));
        let declare = |pattern: String| {
            let (queue, events) = (queue.clone(), events.clone());
            let receive = move |sample: Sample| {
                if sample.kind() == SampleKind::Put && queue.deliver(&sample) {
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
            queue,
            taken: Batch::default(),
        })
    }
}

#[napi]
impl Subscriber {
    /// Takes samples for `read`, and returns the size of their records; 0 if there are none.
    #[napi(catch_unwind)]
    pub fn take(&mut self) -> f64 {
        self.queue.take(&mut self.taken);
        self.taken.size() as f64
    }

    #[napi(catch_unwind)]
    pub fn read(&mut self, mut out: BufferSlice, offset: u32) -> napi::Result<()> {
        let mut at = offset as usize;
        if at + self.taken.size() > out.len() {
            return Err(failure("The samples do not fit"));
        }
        self.taken.drain(|part| {
            out[at..at + part.len()].copy_from_slice(part);
            at += part.len();
        });
        Ok(())
    }

    /// Asks for a `ready` event once `count` have come. Returns false instead if one is waiting.
    #[napi(catch_unwind)]
    pub fn arm(&self, count: u32) -> bool {
        self.queue.arm(count as usize)
    }

    #[napi(catch_unwind)]
    pub fn stats(&self) -> Stats {
        self.queue.stats()
    }

    #[napi(catch_unwind)]
    pub fn close(&mut self) {
        self.queue.close();
        self.declared.clear();
    }
}

impl Drop for Subscriber {
    fn drop(&mut self) {
        self.close();
    }
}
