use proptest::collection::vec;
use proptest::proptest;

use super::*;

/// A heap with its roots, which collects only when it is full, as the machine does.
#[derive(Default)]
struct Fixture {
    heap: Heap,
    classes: Classes,
    roots: Vec<Word>,
    /// Free words to leave beyond those that are needed.
    spare: usize,
    allocated: usize,
}

impl Fixture {
    fn allocate(
        &mut self,
        make: impl Fn(&mut Heap, &Classes, &[Word]) -> Result<Word, Full>,
    ) -> Word {
        loop {
            let before = self.heap.used();
            match make(&mut self.heap, &self.classes, &self.roots) {
                Ok(word) => {
                    self.allocated += self.heap.used() - before;
                    return word;
                }
                Err(Full(needed)) => {
                    self.collect();
                    self.heap.set_free(needed + self.spare).unwrap();
                }
            }
        }
    }

    fn collect(&mut self) {
        self.collect_only(Generation::All);
    }

    fn collect_only(&mut self, generation: Generation) {
        self.heap.collect(generation, &self.classes, |visit| self.roots.iter_mut().for_each(visit));
    }

    fn push_string(&mut self, text: &str) {
        let string = self.allocate(|heap, _, _| heap.new_string(text));
        self.roots.push(string);
    }

    fn text(&mut self, string: Word) -> String {
        let mut bytes = Vec::new();
        self.heap.write_string(string, |piece| bytes.extend_from_slice(piece));
        String::from_utf8(bytes).unwrap()
    }

    fn class(&mut self, size: usize, references: &[usize]) -> u32 {
        let class = ClassInfo {
            name: "Node".into(),
            name_string: 0,
            parent: None,
            size,
            references: references.to_vec(),
            descendants: 0..1,
        };
        self.classes.push(class, &[]).unwrap() as u32
    }

    /// Makes a list whose head is the first root, and returns its last node.
    fn list(&mut self, length: usize) -> Word {
        let shape = self.class(2, &[1]);
        self.roots = vec![NULL, NULL];
        for _ in 0..length {
            self.allocate(|heap, _, _| heap.new_array(Element::Int64, 1));
            let node = self.allocate(|heap, classes, _| heap.new_object(shape, classes));
            *self.heap.field(node, 1) = std::mem::replace(&mut self.roots[0], node);
            if self.roots[1] == NULL {
                self.roots[1] = node;
            }
        }
        self.roots.pop().unwrap()
    }
}

#[test]
fn a_million_long_ring_survives_until_it_is_unreachable() {
    let mut fixture = Fixture { spare: 1 << 21, ..Fixture::default() };
    let last = fixture.list(1_000_000);
    *fixture.heap.field(last, 1) = fixture.roots[0];
    fixture.collect();
    assert_eq!(fixture.heap.used(), RESERVED_WORDS + 2_000_000);
    let head = fixture.roots[0];
    let next = |node: &Word| Some(*fixture.heap.field(*node, 1)).filter(|&next| next != head);
    assert_eq!(std::iter::successors(Some(head), next).count(), 1_000_000);

    fixture.roots.clear();
    fixture.collect();
    assert_eq!(fixture.heap.used(), RESERVED_WORDS);
}

#[test]
fn a_young_object_that_only_an_old_one_holds_survives_a_young_collection() {
    let mut fixture = Fixture { spare: 99, ..Fixture::default() };
    fixture.list(1);
    fixture.collect();
    let old = fixture.roots[0];
    let garbage = fixture.allocate(|heap, _, _| heap.new_array(Element::Int64, 5));
    let young = fixture.allocate(|heap, _, _| heap.new_string("too long to be short"));
    for _ in 0..2 {
        fixture.heap.set_reference(old, 1, young).unwrap();
    }
    fixture.collect_only(Generation::Young);
    let moved = *fixture.heap.field(old, 1);
    assert!(moved <= garbage);
    assert_eq!(fixture.text(moved), "too long to be short");
}

#[test]
fn references_are_followed_and_moved_in_a_class_of_any_size() {
    let mut fixture = Fixture { spare: 999, ..Fixture::default() };
    let fields = [1, 63, 64, 200];
    let shape = fixture.class(201, &fields);
    let object = fixture.allocate(|heap, classes, _| heap.new_object(shape, classes));
    fixture.roots.push(object);
    let text = |field| format!("the string in field {field}");
    for field in fields {
        fixture.allocate(|heap, _, _| heap.new_string("garbage between them"));
        let string = fixture.allocate(|heap, _, _| heap.new_string(&text(field)));
        *fixture.heap.field(object, field as u32) = string;
    }
    let used = fixture.heap.used();
    fixture.collect();
    assert!(fixture.heap.used() < used);
    for field in fields {
        let string = *fixture.heap.field(fixture.roots[0], field as u32);
        assert_eq!(fixture.text(string), text(field));
    }
}

#[test]
fn a_little_garbage_among_the_young_waits_for_a_full_collection() {
    let mut fixture = Fixture { spare: 999, ..Fixture::default() };
    for text in ["the garbage", &"survivor".repeat(100), "the garbage at the end"] {
        fixture.push_string(text);
    }
    let [garbage, survivor, last] = fixture.roots[..] else { unreachable!() };
    fixture.roots = vec![survivor];
    fixture.collect_only(Generation::Young);
    assert_eq!((fixture.roots[0], fixture.heap.used()), (survivor, last as usize));
    fixture.collect();
    assert_eq!(fixture.roots[0], garbage);
    assert_eq!(fixture.text(garbage), "survivor".repeat(100));
}

#[test]
fn garbage_that_was_promoted_goes_at_the_next_full_collection() {
    let mut fixture = Fixture { spare: 999, ..Fixture::default() };
    fixture.list(10);
    let used = fixture.heap.used();
    fixture.heap.promote();
    fixture.collect_only(Generation::Young);
    assert_eq!(fixture.heap.used(), used);
    fixture.collect();
    assert_eq!(fixture.heap.used(), RESERVED_WORDS + 2 * 10);
}

#[test]
fn an_int_becomes_the_string_of_its_digits() {
    let mut fixture = Fixture::default();
    let near_powers = (0..19).flat_map(|power| [-1, 0, 1].map(|step| 10i64.pow(power) + step));
    let ints = near_powers.chain((0..10_000_000).step_by(997)).flat_map(|int| [int, -int]);
    for int in ints.chain([i64::MIN, i64::MAX]) {
        let (string, text) =
            (fixture.allocate(|heap, _, _| heap.int_to_string(int)), int.to_string());
        assert_eq!(is_short(string), text.len() <= MAX_SHORT);
        assert_eq!(fixture.text(string), text);
    }
}

#[test]
fn an_id_moves_with_its_object_and_is_never_reused() {
    let mut fixture = Fixture { spare: 99, ..Fixture::default() };
    fixture.list(1);
    let before = fixture.roots[0];
    assert_eq!(fixture.heap.object_id(before), Some(1));
    fixture.collect();
    assert_ne!(fixture.roots[0], before);
    assert_eq!(fixture.heap.object_id(fixture.roots[0]), Some(1));
    fixture.list(1);
    assert_eq!(fixture.heap.object_id(fixture.roots[0]), Some(2));
}

#[test]
fn growing_a_string_at_its_ends_allocates_linearly() {
    const STEPS: usize = 20_000;
    for (piece, ends) in [("a", [0, 0]), ("ž", [0, 0]), ("a", [1, 1]), ("ž", [0, 1])] {
        let mut fixture = Fixture { spare: 1 << 16, ..Fixture::default() };
        fixture.push_string("");
        fixture.push_string(piece);
        for step in 0..STEPS {
            let left = ends[step % 2];
            fixture.roots[0] =
                fixture.allocate(|heap, _, roots| heap.concat(roots[left], roots[1 - left]));
            fixture.allocate(|heap, _, roots| heap.substring(roots[0], 1, i64::MAX));
        }
        assert_eq!(fixture.text(fixture.roots[0]), piece.repeat(STEPS));
        assert!(fixture.allocated < 16 * STEPS, "{} words", fixture.allocated);
    }
}

#[test]
fn a_long_string_used_as_a_stack_is_not_copied_at_each_push() {
    const STEPS: usize = 2_000;
    const LENGTH: usize = 1 << 18;
    for (piece, is_at_start) in [("a", false), ("a", true), ("ž", false), ("ž", true)] {
        let mut fixture = Fixture { spare: 1 << 16, ..Fixture::default() };
        fixture.push_string(&"-".repeat(LENGTH));
        fixture.push_string(&piece.repeat(2));
        let (left, popped) = (usize::from(is_at_start), i64::from(is_at_start));
        for step in 1..=STEPS {
            let kept = (LENGTH + step) as i64;
            fixture.roots[0] =
                fixture.allocate(|heap, _, roots| heap.concat(roots[left], roots[1 - left]));
            fixture.roots[0] =
                fixture.allocate(|heap, _, roots| heap.substring(roots[0], popped, kept));
        }
        let parts = ["-".repeat(LENGTH), piece.repeat(STEPS)];
        assert!(fixture.text(fixture.roots[0]) == parts[left].clone() + &parts[1 - left]);
        // A copy at each step would be `LENGTH / 8` words or more.
        assert!(fixture.allocated < STEPS * LENGTH / 128, "{} words", fixture.allocated);
    }
}

/// Operands are indices of strings.
enum Step {
    Concat(usize, usize),
    Substring(usize, i64, i64),
}

/// Replaces a string at each step, and compares them all with what `String` makes of it.
fn check_steps(mut texts: Vec<String>, steps: impl Iterator<Item = (usize, Step)>) {
    let mut fixture = Fixture::default();
    texts.iter().for_each(|text| fixture.push_string(text));
    for (dst, step) in steps {
        (fixture.roots[dst], texts[dst]) = match step {
            Step::Concat(a, b) => (
                fixture.allocate(|heap, _, roots| heap.concat(roots[a], roots[b])),
                format!("{}{}", texts[a], texts[b]),
            ),
            Step::Substring(a, start, count) => (
                fixture.allocate(|heap, _, roots| heap.substring(roots[a], start, count)),
                texts[a].chars().skip(start as usize).take(count.max(0) as usize).collect(),
            ),
        };
        let afresh = fixture.allocate(|heap, _, _| heap.new_string(&texts[dst]));
        assert_eq!(fixture.heap.order_key(fixture.roots[dst]), fixture.heap.order_key(afresh));
        for (index, text) in texts.iter().enumerate() {
            let (string, newest) = (fixture.roots[index], fixture.roots[dst]);
            assert_eq!(&fixture.text(string), text);
            assert_eq!(fixture.heap.string_length(string), text.chars().count() as u64);
            assert_eq!(fixture.heap.compare_strings(string, newest), text.cmp(&texts[dst]));
            assert_eq!(fixture.heap.strings_are_equal(string, newest), *text == texts[dst]);
            let keys = [string, newest].map(|string| fixture.heap.order_key(string));
            if keys[0] != keys[1] || is_short(string) {
                assert_eq!(keys[0].cmp(&keys[1]), text.cmp(&texts[dst]));
            }
        }
    }
}

proptest! {
    #[test]
    fn strings_behave_as_sequences_of_code_points(
        texts in vec("[ab\\x00]{0,9}|[aé]{0,50}|[ab🦀]{0,9}|a{0,60}ž", 4),
        steps in vec((0..4usize, 0..4usize, 0..4usize, -1..12i64, -60..60i64), 1..24),
    ) {
        let steps = steps.into_iter().map(|(dst, a, b, start, count)| match count {
            ..-1 => (dst, Step::Concat(a, b)),
            _ => (dst, Step::Substring(a, start, count)),
        });
        check_steps(texts, steps);
    }

    #[test]
    fn strings_that_start_alike_are_in_order(
        start in "[a\\x00ÿ]{0,8}|a{8,40}",
        ends in vec("[\\x00\\x07\\x08\\x09þÿĀ🦀]{0,4}", 6),
    ) {
        let texts = ends.iter().map(|end| format!("{start}{end}")).collect();
        check_steps(texts, (0..6).map(|index| (index, Step::Substring(index, 0, 99))));
    }

    #[test]
    fn joined_strings_behave_as_sequences_of_code_points(
        long in vec("a{1020,1040}[bž]?", 2),
        short in vec("[ab]{1,9}|[aéž]{1,3}|a{100,140}", 2),
        steps in vec((0..2usize, 0..4usize, 0..4usize, 0..6, 0..12i64, 0..12i64), 1..40),
    ) {
        let steps = steps.into_iter().map(|(dst, a, b, kind, start, count)| match kind {
            0 => (dst, Step::Concat(a % 2, b)),
            1 => (dst, Step::Concat(b, a % 2)),
            2 => (dst, Step::Concat(dst, 2 + b % 2)),
            3 => (dst, Step::Substring(a % 2, start / 4, 1030 + count)),
            4 => (dst + 2, Step::Substring(a % 2, 1025 + start, count)),
            _ => (dst + 2, Step::Substring(a % 2, start, count)),
        });
        check_steps([long, short].concat(), steps);
    }
}

#[test]
fn packed_arrays_keep_their_elements_apart_and_survive_a_collection() {
    for (element, value, words) in [
        (Element::Bool, 1, 3),
        (Element::Int32, i64::from(i32::MIN).cast_unsigned(), 6),
        (Element::Int64, i64::MIN.cast_unsigned(), 10),
        (Element::Single, f64::from(-0.1f32).to_bits(), 6),
        (Element::Float, (-0.1f64).to_bits(), 10),
    ] {
        let mut fixture = Fixture { spare: 99, ..Fixture::default() };
        let array = fixture.allocate(|heap, _, _| heap.new_array(element, 9));
        for index in [0, 4, 8] {
            fixture.heap.set_element(element, array, index, value).unwrap();
        }
        assert_eq!(fixture.heap.set_element(element, array, 9, value), None);
        fixture.roots = vec![fixture.heap.copy_array(array).unwrap()];
        fixture.collect();
        assert_eq!(fixture.heap.used(), RESERVED_WORDS + words);
        for index in 0..10 {
            let expected = (index < 9).then_some(if index % 4 == 0 { value } else { 0 });
            assert_eq!(fixture.heap.get_element(element, fixture.roots[0], index), expected);
        }
    }
}
