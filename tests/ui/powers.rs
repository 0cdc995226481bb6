type Maybe = Option<Vec<u8>>;

struct Power {
    memo: acl::Memo,
    names: Vec<String>,
}

#[acl::powers(memo = memo)]
impl Power {
    #[power]
    fn changes(&mut self) -> bool {
        true
    }

    #[power]
    fn silent(&self) {}

    #[power]
    fn borrowed(&self) -> &[String] {
        &self.names
    }

    #[power(contains = missing)]
    fn untested(&self) -> Vec<u8> {
        Vec::new()
    }

    #[power(frehs)]
    fn misspelt(&self) -> bool {
        true
    }

    #[power]
    fn hidden_none(&self) -> Maybe {
        None
    }
}

fn main() {}
