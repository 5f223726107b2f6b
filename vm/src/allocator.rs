//! An allocator under which a run takes about as much memory as its limit says.
//!
//! A machine keeps its heap and its stack in one array each. An allocator that is made for small
//! blocks grows such an array by copying it, and holds on to the old block for a while, so that the
//! process takes up to three times the limit. The system moves the pages instead.

#![allow(unsafe_code)]

#[cfg(feature = "mimalloc")]
pub mod mimalloc;

use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr;

const LARGE_BYTES: usize = 32 << 20;

/// Takes large blocks from the system, and all others from `A`.
pub struct LargeFromSystem<A>(pub A);

/// Asks for huge pages under the small blocks that are still to come, as a large build makes
/// millions. Asking for them from the start would slow down every short run.
pub fn expect_many_allocations() {
    /// The command's allocator reserves this much at a time, and fills it from the start.
    const REGION_BYTES: usize = 1 << 30;
    let mut block = Box::new(0);
    in_huge_pages(&raw mut *block, REGION_BYTES);
}

fn is_large(size: usize) -> bool {
    size >= LARGE_BYTES
}

/// A growing heap would otherwise spend much of its time in a page fault for every 4 KiB.
#[cfg(target_os = "linux")]
fn in_huge_pages(block: *mut u8, size: usize) -> *mut u8 {
    const PAGE_BYTES: usize = 4096;
    let before = block.addr() % PAGE_BYTES;
    if !block.is_null() {
        // SAFETY: the advice changes no content, and it does no harm if the system refuses it.
        unsafe {
            libc::madvise(block.wrapping_sub(before).cast(), before + size, libc::MADV_HUGEPAGE)
        };
    }
    block
}

#[cfg(not(target_os = "linux"))]
fn in_huge_pages(block: *mut u8, _: usize) -> *mut u8 {
    block
}

// SAFETY: a block's size alone tells which allocator owns it, and callers must give the right size.
unsafe impl<A: GlobalAlloc> GlobalAlloc for LargeFromSystem<A> {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        unsafe {
            if is_large(layout.size()) {
                in_huge_pages(System.alloc(layout), layout.size())
            } else {
                self.0.alloc(layout)
            }
        }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        unsafe {
            match is_large(layout.size()) {
                true => System.alloc_zeroed(layout),
                false => self.0.alloc_zeroed(layout),
            }
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the block goes back to its owner.
        unsafe {
            match is_large(layout.size()) {
                true => System.dealloc(block, layout),
                false => self.0.dealloc(block, layout),
            }
        }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        // SAFETY: the block stays with its owner, or else is copied to a new one, as far as both
        // reach. The caller promises that `new_size` makes a layout with the old alignment.
        unsafe {
            match (is_large(layout.size()), is_large(new_size)) {
                (false, false) => self.0.realloc(block, layout, new_size),
                (true, true) => System.realloc(block, layout, new_size),
                _ => {
                    let moved =
                        self.alloc(Layout::from_size_align_unchecked(new_size, layout.align()));
                    if !moved.is_null() {
                        ptr::copy_nonoverlapping(block, moved, layout.size().min(new_size));
                        self.dealloc(block, layout);
                    }
                    moved
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use cap::Cap;

    use super::*;

    #[test]
    fn a_block_keeps_its_contents_as_it_changes_owner() {
        let allocator = LargeFromSystem(Cap::new(System, usize::MAX));
        let mut layout = Layout::new::<u64>();
        // SAFETY: `layout` is always the block's, which is never smaller than the number in it.
        unsafe {
            let mut block = allocator.alloc_zeroed(layout);
            block.cast::<u64>().write(1207);
            for (size, counted) in [(64, 64), (LARGE_BYTES, 0), (2 * LARGE_BYTES, 0), (16, 16)] {
                block = allocator.realloc(block, layout, size);
                layout = Layout::from_size_align(size, layout.align()).unwrap();
                assert_eq!((block.cast::<u64>().read(), allocator.0.allocated()), (1207, counted));
            }
            allocator.dealloc(block, layout);
        }
        assert_eq!(allocator.0.allocated(), 0);
    }
}
