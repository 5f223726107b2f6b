//! The commands' allocator for small blocks.
//!
//! The `mimalloc` crate passes every block's alignment on, which more than doubles the work of an
//! allocation. Nearly all blocks need no more than the alignment that every block has.

use std::alloc::{GlobalAlloc, Layout};

use libmimalloc_sys as mi;

pub struct Mimalloc;

fn is_ordinary(layout: Layout) -> bool {
    layout.align() <= align_of::<usize>()
}

// SAFETY: each of mimalloc's blocks is aligned to a word at least, and more is asked for by name.
unsafe impl GlobalAlloc for Mimalloc {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: a layout's alignment is a power of two.
        unsafe {
            match is_ordinary(layout) {
                true => mi::mi_malloc(layout.size()).cast(),
                false => mi::mi_malloc_aligned(layout.size(), layout.align()).cast(),
            }
        }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: a layout's alignment is a power of two.
        unsafe {
            match is_ordinary(layout) {
                true => mi::mi_zalloc(layout.size()).cast(),
                false => mi::mi_zalloc_aligned(layout.size(), layout.align()).cast(),
            }
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        // SAFETY: the caller promises that the block is from this allocator.
        unsafe { mi::mi_free(block.cast()) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        // SAFETY: the caller promises that the block is from this allocator.
        unsafe { mi::mi_realloc_aligned(block.cast(), new_size, layout.align()).cast() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_are_aligned_as_asked() {
        for (size, align) in (1..200).flat_map(|size| [1, 8, 16, 64].map(|align| (size, align))) {
            let layout = Layout::from_size_align(size, align).unwrap();
            // SAFETY: the size is not zero, and each block is freed with its own layout.
            unsafe {
                for block in [Mimalloc.alloc(layout), Mimalloc.alloc_zeroed(layout)] {
                    assert!(!block.is_null() && block.addr().is_multiple_of(align));
                    Mimalloc.dealloc(block, layout);
                }
            }
        }
    }
}
