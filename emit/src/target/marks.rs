//! A record of which site each part of a function's code was written for.

use quern_db::Site;
use quern_lower::mir::Block;

/// A translator marks where it turns to another site. By default nothing is kept.
#[derive(Default)]
pub(crate) struct Marks {
    /// Where each site's code starts, in ascending order.
    starts: Option<Vec<(usize, Site)>>,
}

impl Marks {
    /// Stands for the start of a function, as an item's first site is its name.
    pub const PROLOGUE: Site = Site(0);

    pub fn recording() -> Marks {
        Marks { starts: Some(Vec::new()) }
    }

    /// The code from `offset` on is for `site`. Gives the site before, to come back to it.
    pub fn mark(&mut self, offset: usize, site: Site) -> Site {
        let Some(starts) = &mut self.starts else { return site };
        let before = starts.last().map_or(site, |&(_, before)| before);
        starts.push((offset, site));
        before
    }

    /// Starts again, for a translator that throws its first attempt away.
    pub fn clear(&mut self) {
        self.starts.iter_mut().for_each(Vec::clear);
    }

    /// Turns offsets of bytes in `code` into indices of its lines, which linking does not change.
    pub fn count_lines(&mut self, code: &str) {
        let (mut counted, mut lines) = (0, 0);
        for (offset, _) in self.starts.iter_mut().flatten() {
            lines += code[counted..*offset].matches('\n').count();
            counted = std::mem::replace(offset, lines);
        }
    }

    /// Makes room for `heading` lines of comment, and then for `prologue` lines that open the code.
    pub fn prepend(&mut self, heading: usize, prologue: usize) {
        if let Some(starts) = &mut self.starts {
            starts.iter_mut().for_each(|(line, _)| *line += heading + prologue);
            starts.insert(0, (heading, Marks::PROLOGUE));
        }
    }

    /// The site of a line of the code, once lines have been counted.
    pub fn site_of(&self, line: usize) -> Option<Site> {
        let starts = self.starts.as_ref()?;
        starts[..starts.partition_point(|&(start, _)| start <= line)].last().map(|&(_, site)| site)
    }
}

/// The site that a block's label goes with.
pub(crate) fn first_site(block: &Block) -> Site {
    block.instrs.first().map_or(block.exit_site, |instr| instr.site)
}
