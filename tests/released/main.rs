//! What the first release promised: programs written against it keep working, and its checkpoints
//! keep opening. Add to these tests, but never change or regenerate what is here.

mod checkpoints;
mod command_line;
mod library;
