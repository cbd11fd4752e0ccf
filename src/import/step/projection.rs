//! From a point of a surface back to its parameters.

use glam::{DAffine3, DMat2, DVec2, DVec3};

use super::{curve::Curve, extent::Extent, surface::Surface};

impl Surface {
    /// The parameters of its point nearest to one that should lie on it. `hint` is those of a point
    /// nearby.
    pub fn parameters(&self, point: DVec3, hint: Option<DVec2>, extents: [Extent; 2]) -> DVec2 {
        let local = |frame: &DAffine3| frame.matrix3.transpose() * (point - frame.translation);
        match self {
            Self::Plane(frame) => local(frame).truncate(),
            Self::Cone { frame, .. } => {
                DVec2::new(local(frame).truncate().to_angle(), local(frame).z)
            }
            Self::Torus { frame, major, .. } => {
                let local = local(frame);
                DVec2::new(
                    local.truncate().to_angle(),
                    local.z.atan2(local.truncate().length() - major),
                )
            }
            _ => {
                let miss = |at: &DVec2| self.point(*at).distance(point);
                let from_hint = hint.map(|hint| self.descend(point, hint, extents));
                if let Some(found) = from_hint.filter(|found| miss(found) < 0.002) {
                    return found;
                }
                let searched = self
                    .starts(point)
                    .into_iter()
                    .map(|start| self.descend(point, start, extents));
                from_hint
                    .into_iter()
                    .chain(searched)
                    .min_by(|a, b| miss(a).total_cmp(&miss(b)))
                    .unwrap_or_default()
            }
        }
    }

    /// Where a search for a point's parameters may begin.
    fn starts(&self, point: DVec3) -> Vec<DVec2> {
        const TRIED: usize = 3;
        let along = |curve: &Curve| match curve.range() {
            Some([low, high]) => (0..=64)
                .map(|step| low + (high - low) * f64::from(step) / 64.0)
                .collect(),
            None => vec![curve.parameter(point), -10.0, 10.0],
        };
        let mut starts: Vec<(DVec2, DVec3)> = match self {
            Self::Spline(spline) => spline.probes.clone(),
            Self::Offset { basis, .. }
                if matches!(
                    **basis,
                    Self::Plane(_) | Self::Cone { .. } | Self::Torus { .. }
                ) =>
            {
                return vec![basis.parameters(point, None, basis.extents())];
            }
            Self::Offset { basis, .. } => return basis.starts(point),
            Self::Extrusion { curve, direction } => {
                let starts = along(curve)
                    .into_iter()
                    .map(|u| DVec2::new(u, direction.dot(point - curve.point(u))));
                starts.map(|at| (at, self.point(at))).collect()
            }
            Self::Revolution {
                curve,
                origin,
                axis,
            } => {
                let spoke = |point: DVec3| (point - origin).reject_from_normalized(*axis);
                let turn = |from: DVec3| {
                    axis.dot(spoke(from).cross(spoke(point)))
                        .atan2(spoke(from).dot(spoke(point)))
                };
                along(curve)
                    .into_iter()
                    .map(|v| DVec2::new(turn(curve.point(v)), v))
                    .map(|at| (at, self.point(at)))
                    .collect()
            }
            _ => Vec::new(),
        };
        if starts.len() > TRIED {
            starts.select_nth_unstable_by(TRIED, |a, b| {
                a.1.distance_squared(point)
                    .total_cmp(&b.1.distance_squared(point))
            });
        }
        starts.into_iter().take(TRIED).map(|(at, _)| at).collect()
    }

    /// By Gauss and Newton, with each step halved until it helps.
    fn descend(&self, point: DVec3, start: DVec2, extents: [Extent; 2]) -> DVec2 {
        let within = |at: DVec2| DVec2::new(extents[0].within(at.x), extents[1].within(at.y));
        let mut at = within(start);
        for _ in 0..24 {
            let miss = point - self.point(at);
            if miss.length() < 1e-7 {
                break;
            }
            let [u, v] = self.tangents(at);
            let damping = 1e-12 * (u.length_squared() + v.length_squared());
            let metric = DMat2::from_cols_array(&[
                u.dot(u) + damping,
                u.dot(v),
                u.dot(v),
                v.dot(v) + damping,
            ]);
            let step = metric.inverse() * DVec2::new(u.dot(miss), v.dot(miss));
            let mut tries = [1.0, 0.5, 0.2, 0.05]
                .into_iter()
                .map(|share| within(at + step * share));
            match tries
                .find(|&next| self.point(next).distance(point) < miss.length() * (1.0 - 1e-6))
            {
                Some(next) => at = next,
                None => break,
            }
        }
        at
    }
}
