//! Other expression languages: reading them, evaluating them, and writing them as `#expr`.
