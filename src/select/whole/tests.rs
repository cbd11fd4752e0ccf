//! The search against enumeration, and the GA against the search.

use std::sync::Arc;

use rand::{RngExt, SeedableRng, seq::IteratorRandom};
use rand_chacha::ChaCha8Rng;

use super::{
    Problem,
    market::{Call, Market, Offer, Surcharge},
    proof::Search,
};
use crate::{domain::Library, testing, watch::Unwatched};

/// The least price over every set of open calls.
fn enumerated(market: &Market, surcharge: Surcharge) -> f64 {
    let calls: Vec<usize> = (0..market.calls.len()).collect();
    let selections = testing::subsets(&calls).chain([Vec::new()]).map(|open| {
        market.select(
            &calls
                .iter()
                .map(|call| open.contains(call))
                .collect::<Vec<bool>>(),
        )
    });
    let allowed = selections.filter(|selection| selection.tools.len() <= market.most_tools);
    allowed
        .map(|selection| selection.price + surcharge(&selection.offers))
        .fold(f64::INFINITY, f64::min)
}

/// Six tools in two setups.
fn random_market(rng: &mut ChaCha8Rng) -> Market {
    let change = rng.random_range(0.0..6.0);
    let demand = |setup: usize, rng: &mut ChaCha8Rng| {
        let mut offers = vec![Offer {
            price: 1000.0,
            penalty: 1000.0,
            calls: Vec::new(),
        }];
        for _ in 0..rng.random_range(2..9) {
            let count = rng.random_range(1..4);
            let calls = (6 * setup..6 * setup + 6).sample(rng, count);
            offers.push(Offer {
                price: rng.random_range(1.0..30.0) / count as f64,
                penalty: 0.0,
                calls,
            });
        }
        offers.sort_by(|a, b| a.price.total_cmp(&b.price));
        offers
    };
    Market {
        demands: (0..7).map(|index| demand(index % 2, rng)).collect(),
        calls: (0..12)
            .map(|call| Call {
                tool: call % 6,
                price: change,
            })
            .collect(),
        loading: (0..6)
            .map(|_| if rng.random_bool(0.3) { 0.0 } else { 5.0 })
            .collect(),
        pinned: Vec::from_iter(rng.random_bool(0.2).then_some(3)),
        most_tools: rng.random_range(1..7),
        fixed: 10.0,
    }
}

#[test]
fn the_search_equals_enumeration_and_its_bound_is_true_when_it_is_cut_short() {
    let mut cut_short = 0;
    for seed in 0..200 {
        let market = random_market(&mut ChaCha8Rng::seed_from_u64(seed));
        let surcharge = |offers: &[usize]| {
            if seed % 2 == 0 {
                0.0
            } else {
                (offers.iter().sum::<usize>() % 3) as f64 * 2.0
            }
        };
        let best = enumerated(&market, &surcharge);
        let found = Search::run(&market, &surcharge, &[true; 12], &|| true);
        assert!(
            found.is_optimal() && (found.price - best).abs() < 1e-4,
            "seed {seed}: {} for {best}",
            found.price
        );

        let hurried = Search::run(&market, &surcharge, &[true; 12], &|| false);
        assert!(
            hurried.bound <= best + 1e-9 && hurried.price >= best - 1e-9,
            "seed {seed}"
        );
        cut_short += usize::from(!hurried.is_optimal());
    }
    assert!(cut_short > 20, "{cut_short}");
}

#[test]
fn the_search_equals_enumeration_on_the_sample() {
    let mut job = testing::sample_job("bearing-block", "starter-tools");
    let kept = ["T25", "T5", "T12", "T17", "T26", "T44", "T50"];
    job.tools = Library::new(
        job.tools
            .all()
            .iter()
            .filter(|tool| kept.contains(&&*tool.id))
            .cloned()
            .collect(),
    )
    .unwrap();
    let mut sets = Vec::new();
    for (quantity, most) in [(1.0, 7), (30.0, 7), (30.0, 4), (1000.0, 2)] {
        job.settings.whole.most_tools = Some(most);
        let problem = Problem::new(job.clone(), &Unwatched).unwrap();
        let found = problem.best(&[quantity], |_| true, 60.0, &Unwatched);
        let best = enumerated(&problem.market(&[quantity]), &|offers| {
            problem.surcharge(offers, &[quantity])
        });
        assert!(
            found.is_optimal() && (found.price - best).abs() <= found.tolerance(),
            "{} for {best}",
            found.price
        );
        sets.push(found.tools);
    }
    sets.dedup();
    assert_eq!(sets.len(), 4);
}

#[test]
fn the_ga_never_beats_the_proof_and_finds_it_on_the_sample() {
    let mut job = testing::sample_job("bearing-block", "starter-tools");
    testing::set_quantity(&mut job, 10);
    let problem = Arc::new(Problem::new(job, &Unwatched).unwrap());
    let best = problem.best(&[10.0], |_| true, 60.0, &Unwatched).price;
    let run: Vec<f64> = problem
        .evolution()
        .unwrap()
        .map(|generation| generation.best().objective)
        .collect();
    assert!(run.windows(2).all(|pair| pair[1] <= pair[0]));
    assert!(
        run[0] > 1.01 * best && (run[run.len() - 1] / best - 1.0).abs() < 1e-6,
        "{run:?} for {best}"
    );
}
