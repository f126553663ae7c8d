//! What the survey knows of a value, and what code can do with one.

/// A variable, a field or a result: all values that it ever holds, in any call.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Slot(pub u32);

impl Slot {
    /// It holds nothing, which is how `nil` is written.
    pub const NIL: Self = Self(0);
    pub const UNTRACKED: Self = Self(1);
    pub const SCALAR: Self = Self(2);
    pub const SOME_TEXT: Self = Self(3);
    /// All that untracked code can get hold of.
    pub const ESCAPED: Self = Self(4);
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct TextId(pub u32);

/// Stands for all tables that one constructor makes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct TableId(pub u32);

impl TableId {
    pub const GLOBALS: Self = Self(0);
    /// Stands for every frame.
    pub const FRAME: Self = Self(1);
}

/// Stands for all closures of one function.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct FunctionId(pub u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct CallId(pub u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Value {
    /// Anything that a harmless library makes, and anything that has escaped.
    Untracked,
    /// A number or a boolean.
    Scalar,
    SomeText,
    Text(TextId),
    TextStartingWith(TextId),
    Table(TableId),
    Function(FunctionId),
    BuiltIn(BuiltIn),
}

/// A part of the sandbox that is followed, since it leads to the wiki or is often handed a frame.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum BuiltIn {
    /// `require` or `mw.loadData`.
    Load,
    CurrentFrame,
    /// It makes a new object, whose `code` is text.
    ContentLanguage,
    /// It calls the parser function of this name.
    ParserFunction(&'static str),
    FrameMethod(FrameMethod),
    /// It looks at its arguments, and keeps and calls none.
    Inspect,
    Assert,
    ProtectedCall,
    Pairs,
    Next,
    RawSet,
    GetMetatable,
    SetMetatable,
    /// A library that is harmless, but can look at any page.
    PageReader,
    /// A library that is not computed here.
    Foreign,
    /// No use of it is followed.
    Forbidden,
}

impl BuiltIn {
    /// Whether untracked code could use it to have something expanded. A frame's method is of no
    /// use without its frame.
    pub fn leads_to_wiki(self) -> bool {
        matches!(
            self,
            Self::Load | Self::CurrentFrame | Self::ParserFunction(_) | Self::Forbidden
        )
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum FrameMethod {
    OtherFrame,
    Title,
    Arguments,
    Template,
    Function,
    Tag,
    Preprocess,
    Forbidden,
}

/// What happens to each value of a slot.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Use {
    CopyTo(Slot),
    Escape,
    /// It is indexed.
    Read {
        key: Slot,
        into: Slot,
    },
    Write {
        key: Slot,
        value: Slot,
    },
    /// It is the key.
    KeyToRead {
        table: TableId,
        into: Slot,
    },
    KeyToWrite {
        table: TableId,
        value: Slot,
    },
    /// It is the `__index` of a table that is indexed.
    Fallback {
        table: TableId,
        key: Slot,
        into: Slot,
    },
    /// It is the `__newindex` of a table that is assigned to.
    Interceptor {
        table: TableId,
        key: Slot,
        value: Slot,
    },
    AskedForMetatable {
        into: Slot,
    },
    /// It is given a metatable.
    GetsMetatable(Slot),
    MetatableOf(TableId),
    /// It is a metamethod of this table, and one that is not followed.
    MetamethodOf(TableId),
    Call(CallId),
    /// It stands before the colon of a call.
    Receiver {
        method: Slot,
        call: CallId,
    },
    /// It is the first argument of a frame's method.
    FrameOf(FrameMethod, CallId),
    /// It goes into arithmetic or `..`, which a metamethod may take over.
    Operand {
        into: Slot,
    },
    JoinedWith {
        right: Slot,
        into: Slot,
    },
    JoinedTo {
        left: TextId,
        into: Slot,
    },
    /// It is an argument that may also be given as this field of a table.
    Option {
        field: Slot,
        into: Slot,
    },
    ModuleName {
        into: Slot,
    },
    /// It says what a method of a frame is to expand.
    NameFor(FrameMethod),
}

/// Arguments or results.
#[derive(Clone, Default)]
pub(super) struct List {
    pub fixed: Vec<Slot>,
    /// Stands for each after those.
    pub rest: Option<Slot>,
}

impl List {
    pub fn of(slots: &[Slot]) -> Self {
        Self {
            fixed: slots.to_vec(),
            rest: None,
        }
    }

    pub fn all(slot: Slot) -> Self {
        Self {
            fixed: Vec::new(),
            rest: Some(slot),
        }
    }

    pub fn get(&self, index: usize) -> Option<Slot> {
        self.fixed.get(index).copied().or(self.rest)
    }

    /// `nil` past its end.
    pub fn value(&self, index: usize) -> Slot {
        self.get(index).unwrap_or(Slot::NIL)
    }

    pub fn without_first(&self) -> Self {
        Self {
            fixed: self.fixed.iter().skip(1).copied().collect(),
            rest: self.rest,
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Call {
    pub arguments: List,
    pub results: List,
    /// Set where the results go straight into a `for` loop.
    pub loop_variables: Option<List>,
}
