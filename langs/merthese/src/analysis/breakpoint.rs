//! Which characters can be steps. Most of a Merthese program is ignored.

use esorun_common::Span;

use crate::directive::directives;
use crate::machine::Merthese;
use crate::operator::{DirectiveKind, Op};

impl Merthese {
    pub fn can_be_step(&self, offset: usize) -> bool {
        let Some(character) = self.core.sources.program_character(offset) else { return false };
        if !self.imdb {
            return self.modules.choices.contains_key(&character);
        }
        // A module that is not loaded now counts too, since a directive may load it later.
        let mut is_operator = self.modules.knows(character);
        let mut is_code = true;
        let (base, source) = self.core.sources.find(Span::new(offset, 0));
        for directive in directives(source, source.start()) {
            if directive.line.contains(&(offset - base)) {
                return directive.kind != DirectiveKind::End;
            }
            let operators = directive.operators(base, source).unwrap_or_default();
            is_operator |= operators.iter().any(|&(defined, _)| defined == character);
            if (directive.after..directive.end(source)).contains(&(offset - base)) {
                let runs_it = |op| matches!(op, Op::Run(code) if code.range().contains(&offset));
                is_code = operators.iter().any(|&(_, op)| runs_it(op));
            }
        }
        is_operator && is_code
    }
}
