//! The array literals in source code: C, Rust, Python, Verilog, VHDL, MATLAB and their like.

use dat_model::{Diagnostic, Limit};

use crate::cells::{Piece, Pieces};
use crate::fault::{Fault, Result, invalid};
use crate::literal::{Kind, unquoted};
use crate::source::{Source, quoted, some_of};

const MAX_NESTING: usize = 200;

/// A pair of brackets that holds mostly numbers.
pub(crate) struct Array<'a> {
    pub(super) name: Option<&'a str>,
    /// The name of the struct that it is a member of.
    owner: Option<&'a str>,
    pub(super) inside: &'a str,
    /// Whether its items are in brackets themselves.
    pub(super) is_nested: bool,
    numbers: usize,
}

impl Array<'_> {
    /// Whether `wanted` is its name, with or without its class or struct.
    pub(super) fn is_called(&self, wanted: &str) -> bool {
        let Some(name) = self.name else { return false };
        let member = wanted.strip_prefix(self.owner.unwrap_or_default()).unwrap_or(wanted);
        name == wanted
            || name == member && name.starts_with('.')
            || name.strip_suffix(wanted).is_some_and(|scope| scope == "." || scope.ends_with("::"))
    }

    pub(super) fn origin(&self) -> String {
        self.name.map_or("the array".to_owned(), |name| format!("the array {}", quoted(name)))
    }
}

/// The arrays that have a name and are long enough to be a list. An excerpt may leave a block open.
pub(super) fn named(source: Source<'_>) -> Result<Vec<Array<'_>>> {
    let mut arrays = match Search::run(source, None) {
        Err(fault) if fault.limit().is_none() => Vec::new(),
        search => search?.arrays,
    };
    arrays.retain(|array| array.name.is_some() && array.numbers > 2);
    Ok(arrays)
}

/// The array called `name`, or else the only one. `None` if the list is not in an array.
pub(super) fn select<'a>(source: Source<'a>, name: Option<&'a str>) -> Result<Option<Array<'a>>> {
    if memchr::memchr3(b'(', b'[', b'{', source.text.as_bytes()).is_none() {
        return Ok(None);
    }
    let Search { mut arrays, has_loose_numbers, .. } = Search::run(source, name)?;
    let names = |arrays: &[Array<'_>]| {
        let full = |array: &Array<'_>| {
            let name = array.name?;
            let owner = array.owner.filter(|&owner| name.starts_with('.') && owner != name);
            Some(quoted(&format!("{}{name}", owner.unwrap_or_default())))
        };
        some_of(arrays.iter().filter_map(full).collect::<Vec<_>>().into_iter())
    };
    if let Some(name) = name {
        if arrays.iter().any(|array| array.name.is_some())
            && arrays.iter().all(|array| !array.is_called(name))
        {
            let problem = invalid(format!("no array is called {}", quoted(name)));
            return Err(problem.offer("select", format!("`select=…` takes {}", names(&arrays))));
        }
        arrays.retain(|array| array.is_called(name));
    } else if has_loose_numbers {
        return Ok(None);
    }
    // Beside a real list, a pair of numbers is a type, a range or a call.
    if arrays.iter().any(|array| array.numbers > 2) {
        arrays.retain(|array| array.numbers > 2);
    }
    let twin = |array: &Array<'_>| source.error(array.inside, "a second array has the same name");
    let several = |fault: Diagnostic| Err(fault.choose("select", names(&arrays)));
    match &arrays[..] {
        [_, _, ..] if arrays.iter().all(|array| array.name.is_none()) => Ok(None),
        [_, _, ..] if name.is_none() => {
            several(invalid(format!("there are {} arrays", arrays.len())))
        }
        [first, second, ..] if first.name == second.name => Err(twin(second)),
        [_, second, ..] => several(twin(second)),
        [array] if let Some(at) = array.inside.find("#if").or(array.inside.find("`if")) => {
            Err(source.error(&array.inside[at..], "the array's entries depend on the preprocessor"))
        }
        _ => Ok(arrays.pop()),
    }
}

/// An open bracket, and what has been seen directly inside it.
#[derive(Default)]
struct Group<'a> {
    open: &'a str,
    name: Option<&'a str>,
    /// How many arrays had been found when it opened.
    arrays_before: usize,
    numbers: usize,
    /// The filler of a decode table counts once, however often it comes.
    names: usize,
    last_name: &'a str,
    /// Inner brackets that hold several cells, and the numbers in all inner brackets.
    items: usize,
    inner_numbers: usize,
    has_semicolon: bool,
    has_colon: bool,
    /// Whether it names its items as C does: `.member = …`.
    has_members: bool,
    declaration: Declaration<'a>,
}

impl Group<'_> {
    fn is_array(&self) -> bool {
        let entries = self.numbers + self.items;
        let is_block = self.open == "{" && self.has_semicolon;
        let is_range = self.has_colon && entries == 2 && self.items == 0;
        entries >= 2 && entries >= self.names && !is_block && !is_range
    }
}

/// Follows a statement far enough to know what its value is assigned to.
#[derive(Default)]
struct Declaration<'a> {
    last_name: Option<&'a str>,
    target: Option<&'a str>,
    is_typed: bool,
}

impl<'a> Declaration<'a> {
    fn see(&mut self, source: Source<'a>, token: Piece<'a>) {
        match token {
            Piece::Cell(cell) if Kind::of(cell).is_numeric() => *self = Self::default(),
            Piece::Cell(cell) if cell.contains(char::is_alphabetic) && cell != "PROGMEM" => {
                let is_member = source.text[..source.offset(cell)].ends_with("::");
                let scope = self.last_name.filter(|_| is_member);
                self.last_name =
                    Some(scope.map_or(unquoted(cell), |scope| source.span(scope, cell)));
            }
            // In `name: type = value` the name is before the colon.
            Piece::Assign(mark) if !self.is_typed => {
                self.target = self.last_name;
                self.is_typed = mark == ":";
            }
            Piece::Separator(_) => *self = Self::default(),
            Piece::Newline => self.is_typed = false,
            _ => {}
        }
    }
}

struct Search<'a> {
    source: Source<'a>,
    /// The name that the user gave.
    wanted: Option<&'a str>,
    /// The whole text, then each bracket that is open.
    groups: Vec<Group<'a>>,
    arrays: Vec<Array<'a>>,
    /// Whether two numbers outside all brackets follow each other, as in a plain list.
    has_loose_numbers: bool,
    after_loose_number: bool,
}

impl<'a> Search<'a> {
    fn run(source: Source<'a>, wanted: Option<&'a str>) -> Result<Self> {
        let (arrays, has_loose_numbers, after_loose_number) = Default::default();
        let groups = vec![Group::default()];
        let mut search =
            Self { source, wanted, groups, arrays, has_loose_numbers, after_loose_number };
        let mut meter = source.meter();
        for token in Pieces::new(source.text) {
            meter.spend(8)?;
            match token {
                Piece::Open(open) => search.open(open)?,
                Piece::Close(close) => search.close(close),
                _ => search.see(token),
            }
        }
        let is_cut = |group: &&Group<'_>| group.is_array() && !search.has_loose_numbers;
        let Some(cut) = search.groups[1..].iter().find(is_cut) else { return Ok(search) };
        Err(source.error(cut.open, format!("this {} is never closed", cut.open)))
    }

    fn innermost(&mut self) -> &mut Group<'a> {
        self.groups.last_mut().expect("the whole text is never closed")
    }

    fn see(&mut self, token: Piece<'a>) {
        let (source, is_outside) = (self.source, self.groups.len() == 1);
        let group = self.innermost();
        group.declaration.see(source, token);
        match token {
            Piece::Cell(cell) => {
                let kind = Kind::of(cell);
                group.has_members |= cell.starts_with('.') && source.follower(cell) == Some('=');
                // VHDL's colon.
                group.has_colon |= cell.eq_ignore_ascii_case("downto");
                if kind.may_be_numeric() {
                    group.numbers += 1;
                } else if std::mem::replace(&mut group.last_name, cell) != cell {
                    group.names += 1;
                }
                if is_outside {
                    self.has_loose_numbers |= self.after_loose_number && kind.is_numeric();
                    self.after_loose_number = kind.is_numeric();
                }
            }
            Piece::Separator(mark) => group.has_semicolon |= mark == ";",
            Piece::Assign(mark) => group.has_colon |= mark == ":",
            _ => {}
        }
    }

    fn open(&mut self, open: &'a str) -> Result<()> {
        if self.groups.len() > MAX_NESTING {
            return Err(Limit::Other { what: "nested brackets", max: MAX_NESTING as u64 }.into());
        }
        let arrays_before = self.arrays.len();
        let outer = self.innermost();
        let name = outer.declaration.target.or(outer.name);
        self.groups.push(Group { open, name, arrays_before, ..Group::default() });
        Ok(())
    }

    fn close(&mut self, close: &'a str) {
        let is_bracket = self.groups.len() > 1;
        let Some(group) = self.groups.pop_if(|_| is_bracket) else { return };
        let numbers = group.numbers + group.inner_numbers;
        let outer = self.innermost();
        outer.inner_numbers += numbers;
        outer.items += usize::from(numbers > 0 && group.numbers + group.names + group.items > 1);
        // The rows of a long matrix would fill memory before it closes and replaces them.
        let is_row = outer.items > 1000 && !outer.open.is_empty() && outer.is_array();
        let (owner, inside) = (outer.name, self.source.span(&group.open[1..], &close[..0]));
        // A struct is no matrix, though its members are arrays.
        let is_member = |inner: &Array<'_>| {
            inner.name != group.name
                && (self.wanted.is_some_and(|wanted| inner.is_called(wanted)) || group.has_members)
        };
        if group.is_array() && !is_row && !self.arrays[group.arrays_before..].iter().any(is_member)
        {
            self.arrays.truncate(group.arrays_before);
            let is_nested = group.items > 0;
            self.arrays.push(Array { name: group.name, owner, inside, is_nested, numbers });
        }
    }
}
