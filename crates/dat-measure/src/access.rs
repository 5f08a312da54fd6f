//! Random access: by formula, else through the factors of a composite, else by travelling.

use std::ops::ControlFlow::{self, Break};

use dat_affine::AffineOrbit;
use dat_diagram::Tower;
use dat_interpreter::after_step;
use dat_model::{CatchLimit, Counter, Error, Factors, Limits, Natural, Rank, Result, Word};

use crate::analysis::Analysis;
use crate::lasso::Orbit;
use crate::travel::{Quest, Route, SHORT_TRIP, Trip};

/// The steps until the start word returns. It is an [`Error::No`] if it never does.
pub fn length(counter: &dyn Counter, limits: &Limits) -> Result<Natural> {
    length_from(counter, &counter.start(), limits)
}

/// The steps until `from` returns. It is an [`Error::No`] if it never does.
pub fn length_from(counter: &dyn Counter, from: &Word, limits: &Limits) -> Result<Natural> {
    Ok(Analysis::new(counter, limits).orbit_from(from)??)
}

/// The word before the start word. It is an [`Error::No`] if the start never returns.
pub fn last_word(counter: &dyn Counter, limits: &Limits) -> Result<Word> {
    Analysis::new(counter, limits).last_word()
}

/// The first step at which `word` occurs. It is an [`Error::No`] if it is not in the code.
pub fn rank(counter: &dyn Counter, word: &Word, limits: &Limits) -> Result<Natural> {
    Analysis::new(counter, limits).expect_rank(word)
}

/// The word at `step`. Steps past the length go round the cycle again.
pub fn unrank(counter: &dyn Counter, step: &Natural, limits: &Limits) -> Result<Word> {
    Analysis::new(counter, limits).unrank(step)
}

/// The word that is `steps` steps after `from`, which need not be in the code.
pub fn word_after(
    counter: &dyn Counter,
    from: &Word,
    steps: &Natural,
    limits: &Limits,
) -> Result<Word> {
    Analysis::new(counter, limits).word_after(from, steps)
}

impl Analysis<'_> {
    /// The length of the cycle, or the lasso if the start never returns.
    pub fn orbit(&self) -> Result<Orbit<Natural>> {
        self.orbit_from(&self.start())
    }

    /// The same for the word `from`.
    pub fn orbit_from(&self, from: &Word) -> Result<Orbit<Natural>> {
        from.expect_bits(self.counter().bits())?;
        if let Some(length) = self.claimed_length_from(from) {
            return Ok(Ok(self.by_formula("the length", length)));
        }
        if let Some(rounds) = Rounds::of(self)?
            && let Some(length) = rounds.length_from(from)?
        {
            return Ok(Ok(length));
        }
        self.ask_from(from, |analysis| Ok(analysis.trace(false)?.orbit))
    }

    /// The word before the start word. It is an [`Error::No`] if the start never returns.
    pub fn last_word(&self) -> Result<Word> {
        self.counter().last().map_or_else(|| self.unrank(&(self.orbit()?? - Natural::ONE)), Ok)
    }

    /// The first step at which `word` occurs, if it does.
    pub fn rank(&self, word: &Word) -> Result<Option<Natural>> {
        word.expect_bits(self.counter().bits())?;
        match self.counter().rank(word) {
            Rank::At(step) => Ok(self.by_formula(Seeking::TITLE, Some(step))),
            Rank::Absent => Ok(self.by_formula(Seeking::TITLE, None)),
            Rank::Unknown if *word == self.start() => Ok(Some(Natural::ZERO)),
            Rank::Unknown => match Rounds::of(self)? {
                Some(rounds) => rounds.rank(word),
                None => Ok(self.travel(&Seeking(word), None)?.0),
            },
        }
    }

    /// The same, with an [`Error::No`] for a word that is not in the code.
    pub fn expect_rank(&self, word: &Word) -> Result<Natural> {
        self.rank(word)?.ok_or_else(|| Error::no("the word is not in the code"))
    }

    /// The word at `step`. Steps past the length go round the cycle again.
    pub fn unrank(&self, step: &Natural) -> Result<Word> {
        self.word_after(&self.start(), step)
    }

    /// The word that is `steps` steps after `from`, which need not be in the code.
    pub fn word_after(&self, from: &Word, steps: &Natural) -> Result<Word> {
        let (counter, mut steps) = (self.counter(), steps.clone());
        from.expect_bits(counter.bits())?;
        let place =
            if *from == counter.start() { Rank::At(Natural::ZERO) } else { counter.rank(from) };
        if let (Rank::At(place), Some(length)) = (place, counter.length()) {
            steps %= &length;
            if let Some(word) = counter.unrank(&((place + &steps) % &length)) {
                return Ok(self.by_formula(Advancing::TITLE, word));
            }
            if steps > SHORT_TRIP.into()
                && &steps + 1u8 == length
                && let Some(Some(word)) = self.word_before(from).unless_too_large()?
            {
                self.note(|| format!("{}: by the construction's step back", Advancing::TITLE));
                return Ok(word);
            }
        }
        // A short way needs no period, which may be out of reach.
        if steps > SHORT_TRIP.into()
            && let Some(rounds) = Rounds::of(self)?
            && let Some(word) = rounds.word_after(from, &steps)?
        {
            return Ok(word);
        }
        self.ask_from(from, |analysis| Ok(analysis.travel(&Advancing(&steps), None)?.0))
    }

    /// The word before `word` of the cycle, if the construction has a step back.
    pub fn word_before(&self, word: &Word) -> Result<Option<Word>> {
        let back = self.counter().backward(self.limits())?;
        back.map(|back| after_step(&back, word.clone())).transpose()
    }

    fn by_formula<T>(&self, question: &str, answer: T) -> T {
        self.note(|| format!("{question}: by the construction's formula"));
        answer
    }

    /// Asks the analysis whose start is `word`.
    fn ask_from<T>(&self, word: &Word, ask: impl FnOnce(&Analysis<'_>) -> Result<T>) -> Result<T> {
        if *word == self.start() {
            return ask(self);
        }
        let moved = self.starting_at(word)?;
        self.lend(&moved, || ask(&moved))
    }
}

/// The question of the step at which a word occurs.
#[derive(Clone)]
struct Seeking<'a>(&'a Word);

impl Quest for Seeking<'_> {
    type Answer = Option<Natural>;

    const TITLE: &'static str = "the rank";

    fn first_trip(&self, analysis: &Analysis<'_>) -> Route {
        Route::until(&analysis.start(), vec![self.0.clone(), analysis.start()])
    }

    fn after(&mut self, trip: Trip) -> ControlFlow<Self::Answer, Route> {
        Break((trip.end == *self.0).then_some(trip.totals.steps))
    }

    fn by_tower(&self, _: &Analysis<'_>, tower: &Tower) -> Result<Self::Answer> {
        tower.rank(self.0)
    }

    fn by_algebra(
        &self,
        analysis: &Analysis<'_>,
        orbit: &AffineOrbit,
    ) -> Result<Option<Self::Answer>> {
        orbit.rank(self.0, analysis.limits()).map(Some)
    }
}

/// The question of the word after so many steps.
#[derive(Clone)]
struct Advancing<'a>(&'a Natural);

impl Quest for Advancing<'_> {
    type Answer = Word;

    const TITLE: &'static str = "the word at a step";

    fn first_trip(&self, analysis: &Analysis<'_>) -> Route {
        Route::of_steps(&analysis.start(), self.0.clone())
    }

    fn after(&mut self, trip: Trip) -> ControlFlow<Word, Route> {
        Break(trip.end)
    }

    fn by_tower(&self, _: &Analysis<'_>, tower: &Tower) -> Result<Word> {
        tower.unrank(self.0)
    }

    fn by_algebra(&self, analysis: &Analysis<'_>, orbit: &AffineOrbit) -> Result<Option<Word>> {
        orbit.word_at(self.0, analysis.limits()).map(Some)
    }
}

/// A composite whose fast factor returns to its start, so that a step number is a round and a step in it.
struct Rounds<'a, 'c> {
    whole: &'a Analysis<'c>,
    factors: Factors,
    period: Natural,
}

impl<'a, 'c> Rounds<'a, 'c> {
    fn of(whole: &'a Analysis<'c>) -> Result<Option<Self>> {
        let Some(factors) = whole.counter().factors() else { return Ok(None) };
        let period = whole.ask_of(&factors.fast, |fast| fast.orbit())?;
        Ok(period.ok().map(|period| Self { whole, factors, period }))
    }

    /// `None` if either part of `from` is off its cycle.
    fn length_from(&self, from: &Word) -> Result<Option<Natural>> {
        let Some((low, _)) = self.locate(from)? else { return Ok(None) };
        let rounds = self.whole.ask_of(&self.factors.slow, |slow| slow.orbit_from(&low))?;
        Ok(rounds.ok().map(|rounds| rounds * &self.period))
    }

    /// `None` if `word` is not in the code.
    fn rank(&self, word: &Word) -> Result<Option<Natural>> {
        let Some((low, step)) = self.locate(word)? else { return Ok(None) };
        let round = self.whole.ask_of(&self.factors.slow, |slow| slow.rank(&low))?;
        Ok(round.map(|round| round * &self.period + step))
    }

    /// `None` if the fast part of `from` is off its cycle.
    fn word_after(&self, from: &Word, steps: &Natural) -> Result<Option<Word>> {
        let Some((low, step)) = self.locate(from)? else { return Ok(None) };
        let (Self { whole, factors, period }, total) = (self, step + steps);
        let high = whole.ask_of(&factors.fast, |fast| fast.unrank(&(&total % period)))?;
        let low = whole.ask_of(&factors.slow, |slow| slow.word_after(&low, &(&total / period)))?;
        Ok(Some(low.below(&high)))
    }

    /// The slow part of `word`, and the step of its fast part.
    fn locate(&self, word: &Word) -> Result<Option<(Word, Natural)>> {
        let split = self.factors.slow.bits();
        let high = word.field(split..word.bits());
        let step = self.whole.ask_of(&self.factors.fast, |fast| fast.rank(&high))?;
        Ok(step.map(|step| (word.field(0..split), step)))
    }
}
