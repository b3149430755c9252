//! The sparse system: numbering the unknowns, assembling blocks, and Cholesky's method by faer.

use super::{dissection, substitution};
use crate::base::geometry::Point;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::linalg::cholesky::{
    self, CholeskySymbolicParams, LltRef, SymbolicCholesky, SymbolicCholeskyRaw, SymmetricOrdering,
};
use faer::sparse::linalg::{SupernodalThreshold, amd};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMat};
use faer::{Conj, MatMut, Par, Side};
use nalgebra::{Matrix3, Vector3};

/// From this many elements, nested dissection saves more in factorising than it costs to find.
const FEWEST_TO_DISSECT: usize = 5000;

/// How a node's three movements follow from the unknowns of a body: itself, or a whole column head.
#[derive(Debug, Clone, Copy)]
pub struct NodeMap {
    pub body: usize,
    /// Only the first columns count, one for each of the body's unknowns. `None` is the identity.
    pub basis: Option<Matrix3<f64>>,
}

/// The basis of a node that has no deflection of its own.
const SLOPES_ONLY: Matrix3<f64> = Matrix3::new(0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0);

/// Where a block of two by two lies among a matrix's values, so that it is added without a search.
#[derive(Clone, Copy)]
pub struct Slot([u32; 3]);

impl Slot {
    /// The block is given by rows.
    #[inline]
    pub fn add(self, values: &mut [f64], block: [f64; 4]) {
        let [start, down, along] = [self.0[0] as usize, self.0[1] as usize, self.0[2] as usize];
        values[start] += block[0];
        values[start + along] += block[1];
        values[start + down] += block[2];
        values[start + down + along] += block[3];
    }
}

/// The numbering of the unknowns and the sparsity pattern, which every matrix on one mesh shares.
pub struct Pattern {
    node_maps: Vec<NodeMap>,
    /// Each body's first unknown and their number.
    spans: Vec<(usize, usize)>,
    /// The lower triangle, with the whole of each body's own block.
    columns: SymbolicSparseColMat<u32>,
    /// For each body, itself and the later bodies that it touches, by first unknown, each with
    /// its place in the body's columns.
    rows: Vec<Vec<(u32, u32)>>,
    symbolic: SymbolicCholesky<u32>,
}

impl Pattern {
    /// `counts` gives each body's number of unknowns, and `groups` each element's centre and nodes.
    pub fn new(
        node_maps: Vec<NodeMap>,
        counts: &[usize],
        groups: impl Iterator<Item = (Point, Vec<usize>)>,
    ) -> Option<Self> {
        let mut touching: Vec<Vec<u32>> = (0..counts.len() as u32).map(|body| vec![body]).collect();
        let bodies = |nodes: Vec<usize>| {
            let all = nodes.into_iter().map(|node| node_maps[node].body);
            all.filter(|&body| counts[body] > 0).map(|body| body as u32).collect()
        };
        let groups: Vec<dissection::Group> =
            groups.map(|(at, nodes)| (at, bodies(nodes))).collect();
        for (_, bodies) in &groups {
            bodies.iter().for_each(|&body| touching[body as usize].extend(bodies));
        }
        for list in &mut touching {
            list.sort_unstable();
            list.dedup();
        }

        // Ordering bodies, not unknowns, is several times quicker and keeps each one's together.
        let order = if groups.len() < FEWEST_TO_DISSECT {
            minimum_degree(&touching)?
        } else {
            dissection::order(&groups, counts.len())
        };
        let mut spans = vec![(0, 0); counts.len()];
        let mut size = 0;
        for &body in &order {
            spans[body as usize] = (size, counts[body as usize]);
            size += counts[body as usize];
        }

        let (mut starts, mut indices) = (vec![0u32], Vec::new());
        let mut rows = vec![Vec::new(); counts.len()];
        for &body in &order {
            let (first, count) = spans[body as usize];
            let mut later: Vec<_> =
                touching[body as usize].iter().map(|&b| spans[b as usize]).collect();
            later.retain(|span| span.0 >= first && span.1 > 0);
            later.sort_unstable();
            let mut column = Vec::new();
            for (start, count) in later {
                rows[body as usize].push((start as u32, column.len() as u32));
                column.extend(start as u32..(start + count) as u32);
            }
            for _ in 0..count {
                indices.extend(&column);
                starts.push(indices.len() as u32);
            }
        }
        let columns = SymbolicSparseColMat::new_checked(size, size, starts, None, indices);
        // faer's default stays with its simplicial method well past the size at which it loses.
        let supernodal_flop_ratio_threshold = SupernodalThreshold::FORCE_SUPERNODAL;
        let options =
            CholeskySymbolicParams { supernodal_flop_ratio_threshold, ..Default::default() };
        // faer analyses the upper triangle, and factorises the lower without a copy.
        let symbolic = cholesky::factorize_symbolic_cholesky(
            columns.as_ref().transpose().to_col_major().ok()?.as_ref(),
            Side::Upper,
            SymmetricOrdering::Identity,
            options,
        )
        .ok()?;
        Some(Self { node_maps, spans, columns, rows, symbolic })
    }

    pub fn unknowns(&self) -> usize {
        self.columns.ncols()
    }

    /// The values of a matrix of zeros.
    pub fn zeros(&self) -> Vec<f64> {
        vec![0.0; self.columns.row_idx().len()]
    }

    /// Where the block between two bodies starts, and the steps to the next unknown of each.
    #[inline]
    fn place(&self, a: usize, b: usize) -> [usize; 3] {
        let (first, second) = (self.spans[a].0, self.spans[b].0);
        let (body, row) = if first >= second { (b, first) } else { (a, second) };
        let offset = self.rows[body].iter().find(|entry| entry.0 as usize == row);
        let starts = &self.columns.col_ptr()[first.min(second)..];
        let (start, height) =
            (starts[0] + offset.map_or(0, |entry| entry.1), starts[1] - starts[0]);
        let [start, height] = [start as usize, height as usize];
        if first >= second { [start, 1, height] } else { [start, height, 1] }
    }

    /// Adds the block that gives forces at node `a` for movements of node `b`, and its transpose.
    pub fn add(&self, values: &mut [f64], a: usize, b: usize, block: &Matrix3<f64>) {
        let (from, to) = (&self.node_maps[a], &self.node_maps[b]);
        let (rows, columns) = (self.spans[from.body].1, self.spans[to.body].1);
        if rows == 0 || columns == 0 {
            return;
        }
        let mut block = from.basis.as_ref().map_or(*block, |basis| basis.tr_mul(block));
        block = to.basis.as_ref().map_or(block, |basis| block * basis);
        if from.body == to.body && a != b {
            block += block.transpose();
        }
        let [start, down, along] = self.place(from.body, to.body);
        for (j, column) in block.data.0[..columns].iter().enumerate() {
            for (i, value) in column[..rows].iter().enumerate() {
                values[start + i * down + j * along] += value;
            }
        }
    }

    /// The position of the block between two nodes' slopes, if neither node's slopes are constrained.
    pub fn slot(&self, a: usize, b: usize) -> Option<Slot> {
        let first_slope = |node: usize| match &self.node_maps[node].basis {
            None => Some(1),
            Some(basis) => (*basis == SLOPES_ONLY).then_some(0),
        };
        let (i, j, from, to) =
            (first_slope(a)?, first_slope(b)?, self.node_maps[a].body, self.node_maps[b].body);
        (a == b || from != to).then(|| {
            let [start, down, along] = self.place(from, to);
            Slot([start + i * down + j * along, down, along].map(|index| index as u32))
        })
    }

    /// Every node's movements.
    pub fn expand(&self, unknowns: &[f64]) -> Vec<Vector3<f64>> {
        let movement = |node_map: &NodeMap| {
            let (first, count) = self.spans[node_map.body];
            let own = Vector3::from_fn(|i, _| if i < count { unknowns[first + i] } else { 0.0 });
            node_map.basis.map_or(own, |basis| basis * own)
        };
        self.node_maps.iter().map(movement).collect()
    }

    /// The unknowns that [`Pattern::expand`] turns into some movements, near enough for a first guess.
    pub fn unknowns_of(&self, movements: &[Vector3<f64>]) -> Vec<f64> {
        let mut unknowns = vec![0.0; self.unknowns()];
        for (node_map, movement) in self.node_maps.iter().zip(movements) {
            let (first, count) = self.spans[node_map.body];
            // The columns past the body's count are zero, so ones there make the system regular.
            let padding = Matrix3::from_diagonal(&Vector3::from_fn(|i, _| f64::from(i >= count)));
            let own = node_map.basis.and_then(|basis| {
                (basis.tr_mul(&basis) + padding).lu().solve(&basis.tr_mul(movement))
            });
            unknowns[first..first + count]
                .copy_from_slice(&own.unwrap_or(*movement).as_slice()[..count]);
        }
        unknowns
    }

    /// The forces on the unknowns, from those on the nodes.
    pub fn reduce(&self, forces: &[Vector3<f64>]) -> Vec<f64> {
        let mut reduced = vec![0.0; self.unknowns()];
        for (node_map, force) in self.node_maps.iter().zip(forces) {
            let (first, count) = self.spans[node_map.body];
            let own = node_map.basis.map_or(*force, |basis| basis.tr_mul(force));
            (0..count).for_each(|i| reduced[first + i] += own[i]);
        }
        reduced
    }

    /// The number of a matrix's negative eigenvalues. By Sylvester's law of inertia, it is that of the
    /// negative pivots in L·D·Lᵀ. `None` if a pivot is zero.
    pub fn negative_pivots(&self, matrix: &[f64]) -> Option<usize> {
        let SymbolicCholeskyRaw::Supernodal(supernodes) = self.symbolic.raw() else { return None };
        let scratch =
            self.symbolic.factorize_numeric_ldlt_scratch::<f64>(Par::Seq, Default::default());
        let mut values = vec![0.0; self.symbolic.len_val()];
        self.symbolic
            .factorize_numeric_ldlt(
                &mut values,
                SparseColMatRef::new(self.columns.as_ref(), matrix),
                Side::Lower,
                Default::default(),
                Par::Seq,
                MemStack::new(&mut MemBuffer::new(scratch)),
                Default::default(),
            )
            .ok()?;
        // Each supernode is a dense block of columns, with D on its diagonal.
        let negatives = |s: usize| {
            let width = (supernodes.supernode_end()[s] - supernodes.supernode_begin()[s]) as usize;
            let height = width + supernodes.supernode(s).pattern().len();
            let block = &values[supernodes.col_ptr_for_val()[s] as usize..];
            (0..width).filter(|j| block[j * (height + 1)] < 0.0).count()
        };
        Some((0..supernodes.n_supernodes()).map(negatives).sum())
    }
}

fn minimum_degree(touching: &[Vec<u32>]) -> Option<Vec<u32>> {
    let n = touching.len();
    let mut starts = vec![0u32];
    touching.iter().for_each(|list| starts.push(starts[starts.len() - 1] + list.len() as u32));
    let graph = SymbolicSparseColMat::new_checked(n, n, starts, None, touching.concat());
    let (mut order, mut inverse) = (vec![0; n], vec![0; n]);
    let mut memory =
        MemBuffer::try_new(amd::order_scratch::<u32>(n, graph.row_idx().len())).ok()?;
    amd::order(
        &mut order,
        &mut inverse,
        graph.as_ref(),
        amd::Control::default(),
        MemStack::new(&mut memory),
    )
    .ok()?;
    Some(order)
}

/// A Cholesky factor, with the workspace to compute it again.
pub struct Factor<'a> {
    pattern: &'a Pattern,
    values: Vec<f64>,
    memory: MemBuffer,
}

impl<'a> Factor<'a> {
    pub fn new(pattern: &'a Pattern) -> Self {
        let symbolic = &pattern.symbolic;
        let scratch = symbolic.factorize_numeric_llt_scratch::<f64>(Par::Seq, Default::default());
        let memory =
            MemBuffer::new(scratch.or(symbolic.solve_in_place_scratch::<f64>(1, Par::Seq)));
        Self { pattern, values: vec![0.0; symbolic.len_val()], memory }
    }

    /// Factorises a matrix. Returns whether it was positive definite.
    #[must_use]
    pub fn update(&mut self, matrix: &[f64]) -> bool {
        let matrix = SparseColMatRef::new(self.pattern.columns.as_ref(), matrix);
        let (stack, plain) = (MemStack::new(&mut self.memory), Default::default());
        let symbolic = &self.pattern.symbolic;
        symbolic
            .factorize_numeric_llt(
                &mut self.values,
                matrix,
                Side::Lower,
                plain,
                Par::Seq,
                stack,
                Default::default(),
            )
            .is_ok()
    }

    /// `forces` holds one set of forces after another.
    pub fn solve(&mut self, forces: &[f64]) -> Vec<f64> {
        let mut answer = forces.to_vec();
        let (rows, columns) = (self.pattern.unknowns(), forces.len() / self.pattern.unknowns());
        if let (1, SymbolicCholeskyRaw::Supernodal(symbolic)) =
            (columns, self.pattern.symbolic.raw())
        {
            substitution::solve(symbolic, &self.values, &mut answer);
            return answer;
        }
        let column = MatMut::from_column_major_slice_mut(&mut answer, rows, columns);
        let scratch = self.pattern.symbolic.solve_in_place_scratch::<f64>(columns, Par::Seq);
        if scratch.size_bytes() > self.memory.len() {
            self.memory = MemBuffer::new(scratch);
        }
        let factor = LltRef::new(&self.pattern.symbolic, &self.values);
        factor.solve_in_place_with_conj(
            Conj::No,
            column,
            Par::Seq,
            MemStack::new(&mut self.memory),
        );
        answer
    }
}
