//! The range of a parameter.

use std::f64::consts::TAU;

use super::curve::Curve;

/// The values that one parameter takes.
#[derive(Debug, Clone, Copy)]
pub struct Extent {
    pub low: f64,
    pub high: f64,
    /// Beyond `high` it starts again.
    pub is_closed: bool,
}

impl Extent {
    pub const ENDLESS: Self = Self::open(f64::NEG_INFINITY, f64::INFINITY);
    pub const TURN: Self = Self {
        low: 0.0,
        high: TAU,
        is_closed: true,
    };

    pub const fn open(low: f64, high: f64) -> Self {
        Self {
            low,
            high,
            is_closed: false,
        }
    }

    pub fn length(self) -> f64 {
        self.high - self.low
    }

    pub fn within(self, t: f64) -> f64 {
        if self.is_closed {
            self.low + (t - self.low).rem_euclid(self.length())
        } else {
            t.max(self.low).min(self.high)
        }
    }

    pub fn of(curve: &Curve) -> Self {
        curve.range().map_or(Self::ENDLESS, |[low, high]| Self {
            low,
            high,
            is_closed: curve.point(low).distance(curve.point(high)) < 1e-4,
        })
    }
}
