//! A random part reads the same however untidily its edges are drawn.

use rand::{RngExt, SeedableRng, seq::SliceRandom};
use rand_chacha::ChaCha8Rng;

use super::{drawings::dxf, *};
use crate::geometry::{Edge, Point, Region, Ring, random};

/// A plate with a row of random pockets, each with the name of its layer.
fn random_part(seed: u64) -> (Ring, Vec<(String, Region)>) {
    let mut left = 10.0;
    let mut height: f64 = 0.0;
    let mut pockets = Vec::new();
    for index in 0..3 {
        let region = random::region(3 * seed + index);
        let rings = region
            .shape()
            .translated(Point::new(left, 10.0) - region.bounds().min)
            .rings;
        left += region.bounds().size().x + 10.0;
        height = height.max(region.bounds().size().y);
        let layer = if seed.is_multiple_of(2) {
            "0".into()
        } else {
            format!("depth {}", 3 + index)
        };
        pockets.push((layer, Region::new(&rings[0], &rings[1..]).unwrap()));
    }
    (
        Ring::rectangle(Point::ZERO, Point::new(left, height + 20.0))
            .filleted(3.0)
            .unwrap(),
        pockets,
    )
}

/// Split, with some pieces running on over the next, some doubled, and half of them reversed.
fn mangled(edge: Edge, rng: &mut ChaCha8Rng) -> Vec<Edge> {
    let mut stops: Vec<f64> = (0..rng.random_range(0..3))
        .map(|_| rng.random_range(0.1..0.9))
        .chain([0.0, 1.0])
        .collect();
    stops.sort_by(f64::total_cmp);
    let mut pieces = Vec::new();
    for pair in stops.windows(2) {
        let end = if rng.random_bool(0.3) {
            rng.random_range(pair[1]..=1.0)
        } else {
            pair[1]
        };
        for _ in 0..if rng.random_bool(0.2) { 2 } else { 1 } {
            let piece = edge.between(pair[0], end);
            pieces.push(if rng.random() {
                piece.reversed()
            } else {
                piece
            });
        }
    }
    pieces
}

fn entity(
    layer: &str,
    Edge {
        start, end, bulge, ..
    }: Edge,
) -> String {
    format!(
        "0 LWPOLYLINE|8 {layer}|10 {:.6}|20 {:.6}|42 {bulge}|10 {:.6}|20 {:.6}|",
        start.x, start.y, end.x, end.y
    )
}

#[test]
fn split_doubled_overlapped_shuffled_and_reversed_edges_read_as_the_same_part() {
    let rounds = std::env::var("MILLPICK_MUTANTS").map_or(200, |rounds| rounds.parse().unwrap());
    for seed in 0..rounds {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let (plate, pockets) = random_part(seed);
        let walls = pockets.iter().flat_map(|(layer, region)| {
            region
                .shape()
                .edges()
                .map(move |edge| (layer.as_str(), edge))
        });
        let mut entities = Vec::new();
        for (layer, edge) in walls.chain(plate.edges().map(|edge| ("0", edge))) {
            entities.extend(
                mangled(edge, &mut rng)
                    .into_iter()
                    .map(|piece| entity(layer, piece)),
            );
        }
        entities.shuffle(&mut rng);
        let part = read("a.dxf", dxf(&entities.concat()));
        let context = format!("seed {seed}: {:?}", part.warnings);
        assert_eq!(part.features().len(), pockets.len(), "{context}");
        assert!(
            (part.stock.area() - plate.signed_area()).abs() < 0.5,
            "{context}"
        );
        assert!(!context.contains("Open contours"), "{context}");
        for (layer, drawn) in &pockets {
            let found = part
                .features()
                .iter()
                .find(|feature| feature.region.bounds().overlaps(drawn.bounds()))
                .unwrap();
            assert_eq!(
                found.region.islands().len(),
                drawn.islands().len(),
                "{context}"
            );
            assert!(
                layer == "0" || *layer == format!("depth {}", found.depth),
                "{context}"
            );
            for (one, other) in [(&*found.region, drawn), (drawn, &*found.region)] {
                let walls = crate::geometry::EdgeIndex::new(other.shape().edges());
                let apart = one
                    .shape()
                    .edges()
                    .flat_map(|edge| [edge.start, edge.middle()])
                    .map(|point| walls.nearest(point).1);
                let apart = apart.fold(0.0, f64::max);
                assert!(apart < 0.02, "{apart} mm apart, {context}");
            }
        }
    }
}
