//! Runs independent jobs on every core, if the build has threads. Results keep their order, and do not
//! depend on how many cores there are.

#[cfg(feature = "threads")]
use rayon::prelude::*;

pub fn cores() -> usize {
    #[cfg(feature = "threads")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "threads"))]
    1
}

pub fn map<T: Sync, R: Send>(items: &[T], job: impl Fn(&T) -> R + Sync) -> Vec<R> {
    map_with(items, || (), |(), item| job(item))
}

/// `scratch` creates a buffer that a thread reuses between jobs. No job may rely on its contents.
pub fn map_with<T: Sync, S, R: Send>(
    items: &[T],
    scratch: impl Fn() -> S + Sync,
    job: impl Fn(&mut S, &T) -> R + Sync,
) -> Vec<R> {
    #[cfg(feature = "threads")]
    return items.par_iter().map_init(&scratch, &job).collect();
    #[cfg(not(feature = "threads"))]
    {
        let mut buffer = scratch();
        items.iter().map(|item| job(&mut buffer, item)).collect()
    }
}

/// Runs `side` on another core while this thread runs `main`. With one core, `side` runs second.
pub fn beside<S: Send, M>(side: impl FnOnce() -> S + Send, main: impl FnOnce() -> M) -> (S, M) {
    #[cfg(feature = "threads")]
    if cores() > 1 {
        let mut side_result = None;
        let found = rayon::in_place_scope(|scope| {
            scope.spawn(|_| side_result = Some(side()));
            main()
        });
        return (side_result.expect("a scope waits for its jobs"), found);
    }
    let found = main();
    (side(), found)
}
