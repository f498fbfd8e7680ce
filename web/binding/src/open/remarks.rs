//! What the page says of the files that it was given.

use esorun_toolkit::internal::text::visible;

/// The most names that are listed for one reason.
const MAX_NAMES: usize = 100;

/// Sentences, and the names of what is left out, by reason.
#[derive(Default)]
pub struct Remarks {
    sentences: Vec<String>,
    left_out: Vec<(String, Vec<String>)>,
}

impl Remarks {
    pub fn say(&mut self, sentence: String) {
        if !self.sentences.contains(&sentence) {
            self.sentences.push(sentence);
        }
    }

    pub fn leave_out(&mut self, name: String, reason: &str) {
        match self.left_out.iter_mut().find(|(known, _)| known == reason) {
            Some((_, names)) => names.push(name),
            None => self.left_out.push((reason.into(), vec![name])),
        }
    }

    /// All as sentences that are safe to show.
    pub fn into_sentences(self) -> Vec<String> {
        let lists = self.left_out.into_iter().map(|(reason, names)| {
            let (listed, rest) = names.split_at(names.len().min(MAX_NAMES));
            let more =
                if rest.is_empty() { String::new() } else { format!(" and {} more", rest.len()) };
            format!("Left out, {reason}: {}{more}.", listed.join(", "))
        });
        self.sentences.into_iter().chain(lists).map(|sentence| visible(&sentence).into()).collect()
    }
}
