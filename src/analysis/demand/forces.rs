//! The forces that the checks read, in N and mm. All are linear in the load.

use crate::base::geometry::Point;

/// Forces that can be superposed.
pub trait Linear: Copy + Default + Send + Sync {
    /// These forces and `factor` times some others.
    fn plus(self, factor: f64, other: Self) -> Self;
    /// The sum of the products of like components.
    fn dot(self, other: Self) -> f64;

    fn times(self, factor: f64) -> Self {
        Self::default().plus(factor, self)
    }
}

impl Linear for f64 {
    fn plus(self, factor: f64, other: Self) -> Self {
        self + factor * other
    }

    fn dot(self, other: Self) -> f64 {
        self * other
    }
}

impl Linear for Point {
    fn plus(self, factor: f64, other: Self) -> Self {
        self + factor * other
    }

    fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }
}

/// Makes a struct of forces [`Linear`], component by component.
macro_rules! linear {
    ($name:ident: $($field:ident),*) => {
        impl Linear for $name {
            fn plus(self, factor: f64, other: Self) -> Self {
                Self { $($field: Linear::plus(self.$field, factor, other.$field)),* }
            }

            fn dot(self, other: Self) -> f64 {
                0.0 $(+ Linear::dot(self.$field, other.$field))*
            }
        }
    };
}

/// Totals across a section of the slab. Sagging and tension are positive. A bending section gives them in
/// the axes of the bars that it checks, and a shear section in its own.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct SectionForces {
    pub moment: f64,
    /// The bending moment at right angles to `moment`.
    pub moment_across: f64,
    pub twist: f64,
    pub shear: f64,
    /// Zero while the checks leave out forces in the slab's plane.
    pub axial: f64,
}

/// The forces in a beam, with those of the slab over its effective flange. Sagging is positive.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct BeamForces {
    pub moment: f64,
    pub torque: f64,
    pub shear: f64,
}

/// What a support or a concentrated load puts on the slab. Upward is positive.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct JointForces {
    /// Through the control perimeter, so without the load inside it.
    pub shear: f64,
    /// The unbalanced moment. Divided by `reaction`, it is the reaction's offset from the centre on plan.
    pub moment: Point,
    /// The shear at the support's face.
    pub reaction: f64,
}

linear!(SectionForces: moment, moment_across, twist, shear, axial);
linear!(BeamForces: moment, torque, shear);
linear!(JointForces: shear, moment, reaction);

impl SectionForces {
    /// The moments as a tensor: along the bars, across them, and twist.
    pub fn tensor(self) -> [f64; 3] {
        [self.moment, self.moment_across, self.twist]
    }
}

impl JointForces {
    /// A force with no moment, all of which crosses the perimeter.
    pub fn concentric(force: f64) -> Self {
        Self { shear: force, moment: Point::zeros(), reaction: force }
    }
}

/// The forces everywhere that a floor is checked, under one loading. Each list is in the order of its places.
#[derive(Debug, Clone, Default)]
pub struct FloorForces {
    pub bending: Vec<SectionForces>,
    pub shear: Vec<SectionForces>,
    pub beams: Vec<BeamForces>,
    pub joints: Vec<JointForces>,
    /// The upward reaction of each of the file's supports.
    pub reactions: Vec<f64>,
}
