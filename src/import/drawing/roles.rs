//! The role of each contour. They are taken from the largest to the smallest, so that what each
//! lies on is known: air, a sheet, solid stock or a cut.

use super::{
    depths,
    evidence::{Evidence, MANY_HELD},
    findings::Finding,
    ground::Ground,
    layers::DepthSource,
    model::{Paint, Purpose},
    networks::Origin,
    verdict::{Shield, Verdict},
};
use crate::{
    domain::SAME_LEVEL,
    import::{Outline, ReadOptions, Role},
};

/// A wider circle round another, in millimetres, is likelier a ring than a counterbore.
const WIDEST_COUNTERBORE: f64 = 30.0;
const FULL_HEIGHT: Shield = Shield::From(0.0);

/// What an outermost contour is if nothing else tells.
#[derive(Clone, Copy, PartialEq)]
enum Outermost {
    Part,
    Pocket,
    /// Left out: the parts are named, or the pockets are and lie on none.
    Astray(Finding),
}

pub struct Roles {
    /// For each contour.
    pub verdicts: Vec<Verdict>,
    /// What the outermost contours were guessed to be, if they were.
    pub outline_guess: Option<Role>,
}

struct Judge<'a> {
    evidence: &'a Evidence<'a>,
    options: &'a ReadOptions,
    outermost: Outermost,
    has_named_parts: bool,
    roles: Roles,
}

pub fn assign(evidence: &Evidence, options: &ReadOptions) -> Roles {
    let hosts = || {
        evidence
            .distinct()
            .filter(|&contour| evidence.clues[contour].is_host())
    };
    let has_named_parts = hosts().any(|contour| evidence.clues[contour].purpose == Purpose::Part);
    let has_stock = hosts().any(|contour| is_plainly_stock(evidence, contour));
    let judge = |outermost: Outermost| {
        let verdicts = vec![Verdict::stated(Role::Ignored); evidence.contours.len()];
        let roles = Roles {
            verdicts,
            outline_guess: None,
        };
        Judge {
            evidence,
            options,
            outermost,
            has_named_parts,
            roles,
        }
        .decide_all()
    };
    let roles = judge(match (has_named_parts, has_stock) {
        (true, _) => Outermost::Astray(Finding::OffStock),
        (false, true) => Outermost::Part,
        (false, false) => Outermost::Pocket,
    });
    if options.outline == Outline::Auto && is_beside_pockets(evidence, &roles.verdicts) {
        return judge(Outermost::Astray(Finding::NotTheStock));
    }
    roles
}

fn is_plainly_stock(evidence: &Evidence, contour: usize) -> bool {
    let clues = &evidence.clues[contour];
    match (clues.chosen, clues.purpose) {
        (Some(role), _) => {
            role.is_stock() || (clues.parent.is_none() && !clues.children.is_empty())
        }
        (_, Purpose::Sheet | Purpose::Blank | Purpose::Part) => true,
        _ if clues.parent.is_some() => false,
        (_, Purpose::Unstated | Purpose::Profile) => {
            !clues.children.is_empty() || clues.holds_open_lines
        }
        (_, Purpose::Depth) => clues.children.len() > 1,
        _ => false,
    }
}

/// Lettering is often marked as cut out, and must not make the named pockets beside it strays.
fn is_beside_pockets(evidence: &Evidence, verdicts: &[Verdict]) -> bool {
    let nest = &evidence.nest;
    let is_stock = |contour: &usize| verdicts[*contour].role.is_stock();
    let pockets: Vec<usize> = evidence
        .distinct()
        .filter(|&contour| evidence.clues[contour].purpose.is_cut() && !is_stock(&contour))
        .collect();
    let stock_area: f64 = evidence
        .distinct()
        .filter(is_stock)
        .map(|contour| nest.areas[contour])
        .sum();
    let is_on_stock = |&pocket: &usize| {
        nest.faces[pocket]
            .iter()
            .any(|&face| nest.stacks[face].iter().any(is_stock))
    };
    stock_area > 0.0
        && stock_area < pockets.iter().map(|&pocket| nest.areas[pocket]).sum()
        && !pockets.iter().any(is_on_stock)
}

impl Judge<'_> {
    fn decide_all(mut self) -> Roles {
        for contour in self.evidence.distinct() {
            let ground = Ground::under(contour, self.evidence, &self.roles.verdicts);
            let mut verdict = self.decide(contour, ground);
            if verdict.role.is_cut() && !verdict.is_inherited {
                verdict = depths::with_depth(
                    verdict,
                    contour,
                    ground,
                    self.evidence,
                    &self.roles.verdicts,
                );
                verdict = self.unless_faulty(contour, verdict);
            }
            let is_by_flag = self.options.outline != Outline::Auto;
            if ground == Ground::Air
                && verdict.is_guessed
                && !is_by_flag
                && matches!(verdict.role, Role::Part | Role::Pocket)
            {
                self.roles.outline_guess.get_or_insert(verdict.role);
            }
            self.roles.verdicts[contour] = verdict;
        }
        self.roles
    }

    fn decide(&self, contour: usize, ground: Ground) -> Verdict {
        let clues = &self.evidence.clues[contour];
        if let Some(role) = clues.chosen {
            let stands =
                role == Role::Island || (role.is_stock() && matches!(ground, Ground::Cut(_)));
            return Verdict::stated(role).shielded(if stands { FULL_HEIGHT } else { Shield::None });
        }
        match (clues.purpose, ground) {
            _ if clues.is_frame => Verdict::stated(Role::Ignored),
            (Purpose::Keep, Ground::Solid(_) | Ground::Edge(_) | Ground::Cut(_)) => {
                Verdict::stated(Role::Island).shielded(Shield::Everything)
            }
            (Purpose::Keep, _) if self.cuts_met(contour).next().is_none() => {
                Verdict::stated(Role::Ignored)
            }
            (Purpose::Keep | Purpose::Island, _) => {
                Verdict::stated(Role::Island).shielded(FULL_HEIGHT)
            }
            (_, Ground::Astray) => Verdict::guessed(Role::Ignored),
            _ if self.evidence.contours[contour].origin.is_face() && clues.parent.is_some() => {
                self.as_face(contour, ground)
            }
            (Purpose::Unstated, Ground::Air | Ground::Solid(_))
                if self.paints_over_cut(contour, ground) =>
            {
                Verdict::guessed(Role::Island)
                    .shielded(FULL_HEIGHT)
                    .because(Finding::Island)
            }
            (_, Ground::Air) => self.in_air(contour),
            (_, Ground::Sheet) => self.on_sheet(contour),
            (_, Ground::Edge(part)) => self.over_edge(contour, part),
            (_, Ground::Solid(host)) => self.in_solid(contour, host),
            (_, Ground::Cut(host)) => self.in_cut(contour, host),
        }
    }

    /// The larger cuts that it overlaps.
    fn cuts_met(&self, contour: usize) -> impl Iterator<Item = usize> + '_ {
        let hosts = self.evidence.hosts(contour).into_iter();
        hosts
            .filter_map(|(host, _)| host)
            .filter(|&host| self.roles.verdicts[host].role.is_cut())
    }

    /// Whether it has the colour of the ground, and covers part of a cut of another.
    fn paints_over_cut(&self, contour: usize, ground: Ground) -> bool {
        const PAPER: Paint = [255; 3];
        let fill = |contour: usize| self.evidence.contours[contour].fill;
        let ground = match ground {
            Ground::Solid(host) => fill(host).unwrap_or(PAPER),
            _ => PAPER,
        };
        fill(contour) == Some(ground)
            && self
                .cuts_met(contour)
                .any(|cut| fill(cut).is_some_and(|paint| paint != ground))
    }

    /// The role that its layer gives to what is cut.
    fn as_cut(&self, contour: usize) -> Verdict {
        let is_round = self.evidence.contours[contour].ring.as_circle().is_some();
        match self.evidence.clues[contour].purpose {
            Purpose::Hole if is_round => Verdict::stated(Role::Hole),
            Purpose::Hole | Purpose::Through => Verdict::stated(Role::Through),
            Purpose::Pocket | Purpose::Depth => Verdict::stated(Role::Pocket),
            Purpose::Profile | Purpose::Part => Verdict::guessed(Role::Through),
            _ => Verdict::guessed(Role::Pocket),
        }
    }

    fn as_face(&self, contour: usize, ground: Ground) -> Verdict {
        let is_named_cut = self.evidence.clues[contour].purpose.is_cut();
        let inherited = |role: Role| Verdict {
            is_inherited: true,
            ..Verdict::guessed(role)
        };
        match (self.evidence.contours[contour].origin, ground) {
            (_, Ground::Cut(host)) => Verdict {
                depth: self.roles.verdicts[host].depth,
                ..inherited(self.roles.verdicts[host].role)
            },
            (Origin::Recess | Origin::Ledge, Ground::Solid(_)) if is_named_cut => {
                self.as_cut(contour)
            }
            (Origin::Recess, Ground::Solid(_)) => self.as_cut(contour).because(Finding::Recess),
            (_, Ground::Solid(host)) => {
                inherited(self.roles.verdicts[host].role).because(Finding::Divided)
            }
            _ => Verdict::guessed(Role::Part),
        }
    }

    fn in_air(&self, contour: usize) -> Verdict {
        let clues = &self.evidence.clues[contour];
        let layer = &self.evidence.uses[self.evidence.contours[contour].layer];
        match self.options.outline {
            _ if layer.is_chosen && clues.purpose.is_cut() => return self.as_cut(contour),
            _ if layer.is_chosen && clues.purpose == Purpose::Part => {
                return Verdict::stated(Role::Part);
            }
            _ if layer.is_chosen => return Verdict::stated(Role::Sheet),
            Outline::Pocket => {
                return Verdict {
                    is_guessed: false,
                    ..self.as_cut(contour)
                };
            }
            Outline::Sheet => return Verdict::stated(Role::Sheet),
            Outline::Stock if clues.holds_named_part => return Verdict::stated(Role::Sheet),
            Outline::Stock => return Verdict::stated(Role::Part),
            Outline::Auto => {}
        }
        let sheet = Verdict::stated(Role::Sheet).because(Finding::SolidSheet);
        match (clues.purpose, self.outermost) {
            (purpose, _) if purpose.is_cut() && !is_plainly_stock(self.evidence, contour) => {
                self.as_cut(contour)
            }
            (_, Outermost::Astray(Finding::NotTheStock)) => {
                Verdict::guessed(Role::Ignored).because(Finding::NotTheStock)
            }
            (Purpose::Sheet, _) => sheet,
            _ if clues.holds_named_part => sheet,
            (Purpose::Part, _) => Verdict::stated(Role::Part),
            _ if self.evidence.looks_like_sheet(contour) => {
                Verdict::guessed(Role::Sheet).because(Finding::TakenAsSheet)
            }
            (Purpose::Blank, _) => Verdict::stated(Role::Part),
            (Purpose::Profile, _) if self.outermost != Outermost::Pocket => {
                Verdict::stated(Role::Part)
            }
            (_, Outermost::Astray(finding)) => Verdict::guessed(Role::Ignored).because(finding),
            (Purpose::Profile, _) | (_, Outermost::Part) => Verdict::guessed(Role::Part),
            (_, Outermost::Pocket) => self.as_cut(contour),
        }
    }

    fn on_sheet(&self, contour: usize) -> Verdict {
        let clues = &self.evidence.clues[contour];
        let diameter = self.evidence.contours[contour].ring.as_circle();
        match clues.purpose {
            Purpose::Depth if !self.has_named_parts && !clues.children.is_empty() => {
                Verdict::guessed(Role::Part)
            }
            purpose if purpose.is_cut() => self.as_cut(contour),
            Purpose::Sheet => Verdict::stated(Role::Sheet),
            _ if clues.holds_named_part => Verdict::stated(Role::Sheet),
            Purpose::Part | Purpose::Blank => Verdict::stated(Role::Part),
            _ if self.options.outline == Outline::Auto
                && self.evidence.looks_like_sheet(contour) =>
            {
                Verdict::guessed(Role::Sheet).because(Finding::TakenAsSheet)
            }
            // It holds the sheet down.
            Purpose::Profile
                if diameter.is_some_and(|diameter| diameter <= self.options.drill_limit) =>
            {
                Verdict::guessed(Role::Hole)
            }
            Purpose::Profile => Verdict::stated(Role::Part),
            _ if self.has_named_parts => Verdict::guessed(Role::Ignored).because(Finding::OffStock),
            _ => Verdict::guessed(Role::Part),
        }
    }

    fn over_edge(&self, contour: usize, part: usize) -> Verdict {
        let clues = &self.evidence.clues[contour];
        let areas = &self.evidence.nest.areas;
        let is_small = areas[contour] < areas[part] / 2.0 && clues.children.len() < 2;
        match clues.purpose {
            purpose if purpose.is_cut() => self.as_cut(contour),
            // Without stock, it lies over an island and the air beside its pocket.
            _ if self.roles.verdicts[part].role == Role::Island => self.as_cut(contour),
            Purpose::Unstated | Purpose::Profile if is_small => {
                self.as_cut(contour).because(Finding::OverEdge)
            }
            _ => Verdict::guessed(Role::Part).because(Finding::OverlappingParts),
        }
    }

    fn in_solid(&self, contour: usize, host: usize) -> Verdict {
        let contours = self.evidence.contours;
        let layer = contours[contour].layer;
        let is_named_stock = matches!(
            self.evidence.clues[contour].purpose,
            Purpose::Sheet | Purpose::Blank | Purpose::Part
        );
        if is_named_stock && (layer != contours[host].layer || self.evidence.uses[layer].is_chosen)
        {
            return Verdict::stated(Role::Part);
        }
        // What was an island in a pocket must not become a pocket since the user keeps the pocket.
        let around = &self.evidence.clues[host];
        if around.chosen == Some(Role::Island)
            && around.purpose == self.evidence.clues[contour].purpose
            && around.depth == self.evidence.clues[contour].depth
        {
            return Verdict::guessed(Role::Part);
        }
        let cut = self.as_cut(contour);
        let may_be_part = cut.is_guessed
            && self.evidence.clues[contour].children.len() >= MANY_HELD
            && self.options.outline == Outline::Auto;
        if may_be_part {
            cut.because(Finding::PartOrPocket)
        } else {
            cut
        }
    }

    fn in_cut(&self, contour: usize, host: usize) -> Verdict {
        let (own, around) = (
            &self.evidence.contours[contour],
            &self.evidence.contours[host],
        );
        let clues = &self.evidence.clues[contour];
        let outer = &self.roles.verdicts[host];
        let floor = outer.depth.map_or(0.0, |depth| depth.millimetres);
        let island = Verdict::guessed(Role::Island).shielded(Shield::From(floor));
        let is_alike = clues.purpose == self.evidence.clues[host].purpose;
        match (clues.purpose, clues.depth.map(|depth| depth.millimetres)) {
            _ if own.fill.is_some() && own.group == around.group => {
                island.shielded(Shield::OwnShape)
            }
            (Purpose::Part | Purpose::Blank | Purpose::Sheet, _) if !is_alike => {
                Verdict::stated(Role::Part).shielded(FULL_HEIGHT)
            }
            (_, Some(depth)) if depth > floor + SAME_LEVEL => self.as_cut(contour),
            (_, Some(depth))
                if depth < floor - SAME_LEVEL
                    && outer.role == Role::Pocket
                    && self.evidence.clues[host].depth.is_some() =>
            {
                self.as_cut(contour)
                    .shielded(Shield::From(depth))
                    .because(Finding::LowIsland)
            }
            (Purpose::Through | Purpose::Hole | Purpose::Profile, _)
                if outer.role == Role::Pocket =>
            {
                self.as_cut(contour)
            }
            (purpose, _)
                if purpose.is_cut()
                    && (!is_alike || (own.fill.is_some() && around.fill.is_some())) =>
            {
                self.as_cut(contour)
            }
            _ if self.is_lost_in_paint(contour, host) => self.as_cut(contour),
            (Purpose::Unstated | Purpose::Hole | Purpose::Profile | Purpose::Through, None)
                if self.is_hole_in_floor(contour, host) =>
            {
                Verdict::guessed(Role::Hole).because(Finding::Counterbore)
            }
            _ if own.ring.as_circle().is_some()
                && outer.is_guessed
                && outer.role == Role::Pocket =>
            {
                island.because(Finding::Pin)
            }
            _ if is_alike => island,
            _ => island.because(Finding::Island),
        }
    }

    /// A shape on another of its own colour does not show. Where that one does not show either, the
    /// colours mean nothing.
    fn is_lost_in_paint(&self, contour: usize, host: usize) -> bool {
        let contours = self.evidence.contours;
        let paint = contours[contour].fill;
        let mut outwards =
            std::iter::successors(Some(host), |&inner| self.evidence.clues[inner].parent);
        let is_painted_stock = |outer: usize| {
            self.roles.verdicts[outer].role.is_stock() && contours[outer].fill == paint
        };
        paint.is_some() && contours[host].fill == paint && !outwards.any(is_painted_stock)
    }

    /// A circle in the middle of a small round pocket, or one to drill in a pocket of another
    /// layer.
    fn is_hole_in_floor(&self, contour: usize, host: usize) -> bool {
        let (own, around) = (
            &self.evidence.contours[contour].ring,
            &self.evidence.contours[host].ring,
        );

        let Some(diameter) = own
            .as_circle()
            .filter(|_| self.evidence.clues[contour].children.is_empty())
        else {
            return false;
        };
        let is_in_named_pocket = self.evidence.clues[host].purpose.is_cut()
            && !self.evidence.clues[contour].purpose.is_cut();
        let is_centred = own.bounds().centre().distance(around.bounds().centre()) < 0.05;
        let is_counterbore = around
            .as_circle()
            .is_some_and(|outer| is_centred && (outer <= WIDEST_COUNTERBORE || is_in_named_pocket));
        // Where heights are drawn, a circle at the top is the top of a pin.
        let has_heights = self.evidence.clues[host]
            .depth
            .is_some_and(|depth| depth.source == DepthSource::Height);
        let is_hole = if is_in_named_pocket {
            is_counterbore || diameter <= self.options.drill_limit
        } else {
            is_counterbore && self.options.outline != Outline::Pocket
        };
        is_hole && !has_heights
    }

    fn unless_faulty(&self, contour: usize, verdict: Verdict) -> Verdict {
        let withheld = Verdict {
            is_withheld: true,
            finding: None,
            ..verdict
        };
        if self.evidence.clues[contour].chosen.is_some() {
            verdict
        } else if self.evidence.contours[contour].origin == Origin::Open {
            withheld
        } else if self.evidence.nest.crosses_itself[contour] {
            withheld.because(Finding::SelfCrossing)
        } else {
            verdict
        }
    }
}
