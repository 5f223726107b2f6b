//! The whole machine, as a debugger shows it: the registers, the stack and the chunks.

use std::collections::BTreeSet;
use std::ops::Range;

use super::Machine;
use super::access::Address;
use super::words::{MAX_TEXT_WORDS, excerpt, float_note};
use crate::machine::debuggee::{Children, Frame, Inspect, Location, Value, Variable};
use crate::vypcode::FaultKind;
use crate::vypcode::program::{Argument, STACK_POINTER};
use crate::vypcode::read::Constant;

/// How many stack words are shown on each side of `$SP`.
const NEARBY_WORDS: i64 = 16;
/// The words shown reach down to a frame pointer that is no further below `$SP` than this.
const MAX_FRAME_WORDS: i64 = 256;

/// The kinds of [`Location`]. The first three are words, and the rest are groups.
mod space {
    pub const REGISTER: u8 = 0;
    pub const STACK_WORD: u8 = 1;
    pub const CHUNK_WORD: u8 = 2;
    pub const CHUNK: u8 = 3;
    pub const REGISTERS: u8 = 4;
    pub const STACK: u8 = 5;
    pub const CHUNKS: u8 = 6;
}

impl From<Address> for Location {
    fn from(address: Address) -> Location {
        let (space, owner, index) = match address {
            Address::Register(register) => (space::REGISTER, 0, register.into()),
            Address::Stack(index) => (space::STACK_WORD, 0, index),
            Address::Chunk { id, index } => (space::CHUNK_WORD, id, index),
        };
        Location { space, owner: owner.cast_unsigned(), index: index.cast_unsigned() }
    }
}

impl Inspect for Machine<'_> {
    fn time(&self) -> u64 {
        self.meter.instructions()
    }

    fn offset(&self) -> Option<usize> {
        Some(self.program.statements.get(self.next)?.span.start)
    }

    fn depth(&self) -> usize {
        self.offset().map_or(0, |_| self.calls.depth())
    }

    fn frames(&self, which: Range<usize>) -> Vec<Frame> {
        let frame = |number| {
            let frame = self.calls.frame(self.program, self.next, number)?;
            Some(Frame { name: frame.name().to_owned(), offset: frame.span.start })
        };
        (which.start..which.end.min(self.depth())).map_while(frame).collect()
    }

    /// VYPcode has no frames of its own, so they all see the same.
    fn scopes(&self, _frame: usize) -> Vec<Variable> {
        let scope = |name, space, count, are_indexed| {
            let parent = Location { space, owner: 0, index: 0 };
            Variable::group(name, Children { parent, count, are_indexed })
        };
        vec![
            scope("Registers", space::REGISTERS, self.program.registers.len() + 1, false),
            scope("Stack", space::STACK, self.stack_window().count(), false),
            scope("Chunks", space::CHUNKS, self.heap.last_id() as usize, true),
        ]
    }

    fn children(&self, parent: Location, which: Range<usize>) -> Vec<Variable> {
        let (skipped, count) = (which.start, which.len());
        match parent.space {
            space::REGISTERS => self.registers().skip(skipped).take(count).collect(),
            space::STACK => {
                let indices = self.stack_window().skip(skipped).take(count);
                indices.filter_map(|index| self.word_near_pointer(index)).collect()
            }
            space::CHUNKS => {
                which.map_while(|index| self.chunk(i64::try_from(index + 1).ok()?)).collect()
            }
            space::CHUNK => {
                let word = |index| {
                    let (id, index) = (parent.owner.cast_signed(), i64::try_from(index).ok()?);
                    let word = self.word(Address::Chunk { id, index })?;
                    Some(Variable { name: format!("[{index}]"), ..word })
                };
                which.map_while(word).collect()
            }
            _ => Vec::new(),
        }
    }

    fn named(&self, _frame: usize, name: &str) -> Option<Variable> {
        if let Some(&constant) = self.program.constants.get(name) {
            return Some(Variable::new(name, self.constant(constant)?, None));
        }
        let register = self.register_named(name.strip_prefix('$').unwrap_or(name));
        register.or_else(|| self.chunk(name.strip_prefix("chunk")?.parse().ok()?))
    }

    fn bracketed(&self, indices: &[i64]) -> Option<Variable> {
        let &[index] = indices else { return None };
        self.word(Address::Stack(index))
    }

    fn element(&self, of: &Variable, index: usize) -> Option<Variable> {
        let id = match of.value {
            Value::Int(id) => id,
            _ => of.children?.parent.owner.cast_signed(),
        };
        self.word(Address::Chunk { id, index: index.try_into().ok()? })
    }

    fn at(&self, Location { space, owner, index }: Location) -> Option<Variable> {
        self.word(match space {
            space::REGISTER if index < self.program.registers.len() as u64 => {
                Address::Register(index as u32)
            }
            space::STACK_WORD => Address::Stack(index.cast_signed()),
            space::CHUNK_WORD => {
                Address::Chunk { id: owner.cast_signed(), index: index.cast_signed() }
            }
            _ => return None,
        })
    }

    fn written(&self) -> &[Location] {
        &self.written
    }

    fn step_offsets(&self) -> Vec<usize> {
        self.program.statements.iter().map(|statement| statement.span.start).collect()
    }

    fn labels(&self) -> Vec<(String, usize)> {
        let labels = self.program.labels.iter().filter_map(|label| {
            let first = self.program.statements.get(label.target as usize)?;
            Some((label.name.to_string(), first.span.start))
        });
        labels.collect()
    }
}

impl Machine<'_> {
    /// `None` if there is no such word.
    fn word(&self, address: Address) -> Option<Variable> {
        let mut notes: Vec<_> = match address {
            Address::Register(register) => self.register_names(register).skip(1).collect(),
            Address::Stack(index) => {
                let here = self.stack_pointers().filter(|pointer| pointer.1 == index);
                here.map(|(it, _)| format!("<- {}", self.name_of(Address::Register(it)))).collect()
            }
            Address::Chunk { .. } => Vec::new(),
        };
        let mut variable = Variable::new(self.name_of(address), Value::Unset, Some(address.into()));
        match self.word_at(address) {
            Ok(word) => {
                variable.value = Value::Int(word);
                notes.extend(float_note(word));
                if address != Address::Register(STACK_POINTER)
                    && let Some(words) = self.words_of(word)
                {
                    notes.push(format!("chunk{word}: {}", self.summary(word, words)));
                    variable.children = Some(words);
                }
            }
            Err(FaultKind::NeverWritten(_)) => {}
            Err(_) => return None,
        }
        Some(Variable { note: (!notes.is_empty()).then(|| notes.join(", ")), ..variable })
    }

    /// `$SP`, those that the program names by their numbers, and `$PC`.
    fn registers(&self) -> impl Iterator<Item = Variable> {
        let mut registers: Vec<u32> = (0..self.program.registers.len() as u32).collect();
        registers[1..].sort_by_cached_key(|&register| self.program.registers[register as usize]);
        let words = registers.into_iter().filter_map(|it| self.word(Address::Register(it)));
        words.chain([self.program_counter()])
    }

    /// The name comes without its `$`.
    fn register_named(&self, name: &str) -> Option<Variable> {
        let register = match (name, name.parse::<u64>()) {
            ("PC", _) => return Some(self.program_counter()),
            ("SP", _) => STACK_POINTER,
            (_, Ok(number)) if number < self.program.register_count => {
                match self.program.registers.iter().zip(0..).skip(1).find(|it| *it.0 == number) {
                    Some((_, register)) => register,
                    None => return Some(Variable::new(format!("${number}"), Value::Unset, None)),
                }
            }
            _ => self.program.aliases.iter().find(|alias| *alias.0 == *name)?.1,
        };
        self.word(Address::Register(register))
    }

    /// It counts as the addresses that `CALL` stores do.
    fn program_counter(&self) -> Variable {
        let end = self.program.addresses.len() as u32 - 1;
        let address = self.program.statements.get(self.next).map_or(end, |it| it.address);
        Variable::new("$PC", Value::Int(address.into()), None)
    }

    fn constant(&self, constant: Constant) -> Option<Value> {
        Some(match constant {
            Constant::Int(int) => Value::Int(int),
            Constant::Float(float) => Value::Float(float),
            Constant::Str(text) => {
                let start = self.program.strings.code_points(text).take(MAX_TEXT_WORDS);
                Value::Text(excerpt(&start.map(i64::from).collect::<Vec<_>>(), text.length))
            }
            Constant::Broken => return None,
        })
    }

    /// `$SP` and the frame pointers, with their values. A frame pointer is any register that the
    /// program uses as in `[$FP - 1]`, whatever it is called.
    fn stack_pointers(&self) -> impl Iterator<Item = (u32, i64)> {
        let bases = self.program.stack_bases.get_or_init(|| {
            let operands = self.program.statements.iter().flat_map(|it| it.operands);
            let bases = operands.filter_map(|operand| match operand {
                Argument::Stack { base, .. } => base,
                _ => None,
            });
            bases.chain([STACK_POINTER]).collect::<BTreeSet<_>>().into_iter().collect()
        });
        bases.iter().filter_map(|&base| Some((base, self.word_at(Address::Register(base)).ok()?)))
    }

    /// The indices of the stack words to show. Above `$SP`, they end with the last that was written.
    fn stack_window(&self) -> Range<i64> {
        let last = i64::try_from(self.stack.size).unwrap_or(i64::MAX) - 1;
        let pointer = self.cells[STACK_POINTER as usize].min(last).max(0);
        let pointers = self.stack_pointers().map(|(_, index)| index);
        let lowest = pointers.filter(|it| (pointer - MAX_FRAME_WORDS..pointer).contains(it)).min();
        let above = pointer..=pointer.saturating_add(NEARBY_WORDS);
        let highest = above.rev().find(|&index| self.stack.get(index).is_ok()).unwrap_or(pointer);
        (lowest.unwrap_or(pointer) - NEARBY_WORDS).max(0)..highest.min(last) + 1
    }

    /// A stack word with its distance from `$SP`, which is how the code names it.
    fn word_near_pointer(&self, index: i64) -> Option<Variable> {
        let mut word = self.word(Address::Stack(index))?;
        let distance = index.wrapping_sub(self.cells[STACK_POINTER as usize]);
        if distance != 0 {
            let rest = word.note.map(|note| format!(", {note}")).unwrap_or_default();
            word.note = Some(format!("$SP{distance:+}{rest}"));
        }
        Some(word)
    }

    /// `None` if no chunk has ever had this id.
    fn chunk(&self, id: i64) -> Option<Variable> {
        let children = self.words_of(id);
        let value = match children {
            Some(words) => self.summary(id, words),
            None if (1..=self.heap.last_id()).contains(&id) => Value::Other("destroyed".to_owned()),
            None => return None,
        };
        Some(Variable { children, ..Variable::new(format!("chunk{id}"), value, None) })
    }

    fn words_of(&self, id: i64) -> Option<Children> {
        let parent = Location { space: space::CHUNK, owner: id.cast_unsigned(), index: 0 };
        let count = self.heap.size(id).ok()?.try_into().unwrap_or(usize::MAX);
        Some(Children { parent, count, are_indexed: true })
    }

    /// A chunk's text, or else its size.
    fn summary(&self, id: i64, Children { count, .. }: Children) -> Value {
        let size = || Value::Other(format!("{count} word{}", if count == 1 { "" } else { "s" }));
        self.text_of(id).map_or_else(size, Value::Text)
    }
}
