//! Shapes as characters, for every screen that has a picture.

mod dots;
mod ink;
mod kept;
mod lens;
pub mod load;

pub use dots::{Dots, show};
pub use ink::Ink;
pub use kept::KeptPicture;
pub use lens::{FINEST, Lens};
