//! What the machine knows of classes.

use std::ops::Range;

use super::{FIRST_CLASS, SHAPE_BITS, Shape, Word};

/// An object's shape indexes flat tables, so allocating and finding a method take one load each.
#[derive(Clone, Debug)]
pub struct Classes {
    infos: Vec<ClassInfo>,
    shapes: Vec<Shape>,
    /// The vtables in turn. A class's shape is where its own starts, and each entry is the address
    /// of a function. A method that nothing overrides is in no vtable. Its one entry follows the
    /// vtable of its class, so the descendants pay nothing for it.
    methods: Vec<u32>,
    /// At each class's shape, its index in `infos` and the size of its instances.
    by_shape: Vec<(u32, u32)>,
    /// At each class's shape, the fields that hold references, inherited ones included.
    reference_maps: Vec<ReferenceMap>,
}

/// Marks a selector that counts from the start of all methods, whatever the receiver's shape.
const SOLE: u32 = 1 << 31;

/// A bit for each of an object's first 64 words, which is set if the word is a reference. The
/// header's bit says instead that there are more references beyond them.
pub type ReferenceMap = u64;
pub const HAS_FAR_REFERENCES: ReferenceMap = 1;

pub fn reference_map(fields: &[usize]) -> ReferenceMap {
    let bit = |&field: &usize| if is_far(field) { HAS_FAR_REFERENCES } else { 1 << field };
    fields.iter().map(bit).fold(0, |map, bit| map | bit)
}

fn is_far(field: usize) -> bool {
    field >= ReferenceMap::BITS as usize
}

#[derive(Clone, Debug)]
pub struct ClassInfo {
    pub name: Box<str>,
    pub name_string: Word,
    pub parent: Option<usize>,
    /// Of an instance, in words, with the header.
    pub size: usize,
    /// The fields that it adds and that hold references.
    pub references: Vec<usize>,
    /// With the classes numbered in preorder, its own number and its descendants'.
    pub descendants: Range<usize>,
}

impl Default for Classes {
    fn default() -> Classes {
        Classes {
            infos: Vec::new(),
            shapes: Vec::new(),
            methods: vec![0; FIRST_CLASS],
            by_shape: vec![(0, 0); FIRST_CLASS],
            reference_maps: vec![0; FIRST_CLASS],
        }
    }
}

impl Classes {
    /// The new class's shape, unless a header has no room for it.
    pub fn push(&mut self, info: ClassInfo, methods: &[u32]) -> Option<Shape> {
        let shape = self.methods.len();
        if (shape + methods.len()) >> SHAPE_BITS != 0 {
            return None;
        }
        // Even a class without methods takes an entry, for a shape of its own. The entry is zero,
        // which is valid both as the index of a function and as the address of one.
        self.methods.extend(if methods.is_empty() { &[0] } else { methods });
        let entry = (self.infos.len().try_into().ok()?, info.size.try_into().ok()?);
        self.by_shape.resize(self.methods.len(), entry);
        let inherited = info.parent.map_or(0, |parent| self.reference_maps[self.shapes[parent]]);
        self.reference_maps.resize(self.methods.len(), inherited | reference_map(&info.references));
        self.infos.push(info);
        self.shapes.push(shape);
        Some(shape)
    }

    /// The selector of a method that nothing overrides, given its index in [`Classes::methods`].
    pub fn sole_selector(index: usize) -> usize {
        index | SOLE as usize
    }

    /// Fills in [`ClassInfo::descendants`], once every class is known.
    pub fn number_descendants(&mut self) {
        let mut family_sizes = vec![1; self.infos.len()];
        for (index, info) in self.infos.iter().enumerate().rev() {
            if let Some(parent) = info.parent {
                family_sizes[parent] += family_sizes[index];
            }
        }
        let mut next_root = 0;
        let mut next_child = Vec::with_capacity(self.infos.len());
        for (info, family_size) in self.infos.iter_mut().zip(family_sizes) {
            let next = info.parent.map_or(&mut next_root, |parent| &mut next_child[parent]);
            info.descendants = *next..*next + family_size;
            *next += family_size;
            next_child.push(info.descendants.start + 1);
        }
    }

    /// The same classes, with the address of each method where these have the index of its function.
    pub fn with_addresses(&self, addresses: &[u32]) -> Classes {
        let mut classes = self.clone();
        classes.methods.iter_mut().for_each(|method| *method = addresses[*method as usize]);
        classes
    }

    pub fn all(&self) -> &[ClassInfo] {
        &self.infos
    }

    /// The shape of each class, in order.
    pub fn shapes(&self) -> impl Iterator<Item = Shape> {
        self.shapes.iter().copied()
    }

    /// The shape of the class with this index in [`Classes::all`].
    pub fn shape(&self, index: usize) -> Shape {
        self.shapes[index]
    }

    /// The index in [`Classes::all`] of the class with this shape.
    pub fn index(&self, shape: Shape) -> usize {
        self.by_shape[shape].0 as usize
    }

    /// The index of a class, then that of its parent, and so on.
    pub fn ancestry(&self, index: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(index), |&index| self.infos[index].parent)
    }

    /// Indexed by a shape plus a selector.
    pub fn methods(&self) -> &[u32] {
        &self.methods
    }

    /// For each shape, its class's number in preorder. Zero for the shapes that are no class.
    pub fn preorder_by_shape(&self) -> Vec<u32> {
        let info = |&(index, _): &(u32, u32)| self.infos.get(index as usize);
        let number = |info: &ClassInfo| info.descendants.start as u32;
        self.by_shape.iter().map(|entry| info(entry).map_or(0, number)).collect()
    }

    #[inline]
    pub fn info(&self, shape: Shape) -> &ClassInfo {
        &self.infos[self.by_shape[shape].0 as usize]
    }

    #[inline]
    pub fn size(&self, shape: Shape) -> usize {
        self.by_shape[shape].1 as usize
    }

    #[inline]
    pub(super) fn reference_map(&self, shape: Shape) -> ReferenceMap {
        self.reference_maps[shape]
    }

    /// The references that the class's map has no bits for.
    pub(super) fn far_references(&self, shape: Shape) -> impl Iterator<Item = usize> {
        let parent = |info: &&ClassInfo| info.parent.map(|parent| &self.infos[parent]);
        std::iter::successors(Some(self.info(shape)), parent)
            .take_while(|info| is_far(info.size - 1))
            .flat_map(|info| info.references.iter().copied())
            .filter(|&field| is_far(field))
    }

    #[inline]
    pub fn method(&self, shape: Shape, selector: u32) -> u32 {
        let start = if selector & SOLE == 0 { shape } else { 0 };
        self.methods[start + (selector & !SOLE) as usize]
    }

    /// The method that a selector means for every receiver, if nothing overrides it.
    pub fn sole_method(&self, selector: u32) -> Option<usize> {
        (selector & SOLE != 0).then(|| self.method(0, selector) as usize)
    }

    #[inline]
    pub fn descends_from(&self, shape: Shape, ancestor: Shape) -> bool {
        self.info(ancestor).descendants.contains(&self.info(shape).descendants.start)
    }
}
