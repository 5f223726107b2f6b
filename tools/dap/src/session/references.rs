//! The numbers by which the client refers to frames and to variables with children.
//!
//! They hold only while the program stays stopped. A session uses none twice, so that a stale one
//! is refused rather than taken for something else.

use quern_driver::debug::Children;

use crate::protocol::Refusal;

#[derive(Default)]
pub struct References {
    /// How many frame ids were used at earlier stops, and how many at this one.
    stale_frames: usize,
    frames: usize,
    stale_parents: usize,
    parents: Vec<Parent>,
}

/// A scope, or a variable with children.
#[derive(Clone)]
pub struct Parent {
    pub children: Children,
    /// How many of the children are left out at the start.
    pub skipped: usize,
    /// An expression that stands for it in `frame`, if there is one.
    pub expression: Option<String>,
    pub frame: usize,
}

impl References {
    pub fn frame_id(&mut self, frame: usize) -> usize {
        self.frames = self.frames.max(frame + 1);
        self.stale_frames + frame + 1
    }

    pub fn frame(&self, id: usize) -> Result<usize, Refusal> {
        let frame = id.checked_sub(self.stale_frames + 1).filter(|&frame| frame < self.frames);
        frame.ok_or_else(|| format!("there is no frame {id} at this stop").into())
    }

    pub fn add(&mut self, parent: Parent) -> usize {
        self.parents.push(parent);
        self.stale_parents + self.parents.len()
    }

    pub fn parent(&self, reference: usize) -> Result<Parent, Refusal> {
        let index = reference.checked_sub(self.stale_parents + 1);
        let parent = index.and_then(|index| self.parents.get(index)).cloned();
        parent.ok_or_else(|| format!("there is no reference {reference} at this stop").into())
    }

    pub fn forget(&mut self) {
        self.stale_frames += std::mem::take(&mut self.frames);
        self.stale_parents += std::mem::take(&mut self.parents).len();
    }
}
