import array
import ctypes
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import rectcheck

ROWS = [(0, 0, 2, 2), (1, 1, 3, 3), (3, 0, 4, 2)]


def random_boxes(seed, n, dims):
    random = np.random.default_rng(seed)
    low = random.integers(-20, 20, (n, dims))
    return np.hstack([low, low + random.integers(0, 5 * dims, (n, dims))])


def brute_force(left, right, touching):
    dims, less = left.shape[1] // 2, np.less_equal if touching else np.less
    a, b = left[:, None], right[None]
    return (less(a[..., :dims], b[..., dims:]) & less(b[..., :dims], a[..., dims:])).all(axis=2)


@pytest.mark.parametrize("structure", ["trie2k", "mdinterval"])
@pytest.mark.parametrize("dims", [1, 2, 5])
@pytest.mark.parametrize("touching", [False, True])
def test_equals_brute_force(structure, dims, touching):
    boxes, windows = random_boxes(1, 1000, dims), random_boxes(2, 50, dims)
    index, others = rectcheck.Index(boxes, structure=structure), rectcheck.Index(windows)
    want = np.argwhere(np.triu(brute_force(boxes, boxes, touching), 1))
    assert np.array_equal(index.pairs(touching=touching, ordered=True), want)
    assert index.count_pairs(touching=touching) == len(want)
    hits = brute_force(windows, boxes, touching)
    assert sorted(others.pairs(index, touching=touching)) == [tuple(pair) for pair in np.argwhere(hits)]
    assert others.count_pairs(index, touching=touching) == hits.sum()
    for window, row in zip(windows, hits):
        assert index.search(window, touching=touching) == list(np.flatnonzero(row))
        assert index.count(window, touching=touching) == row.sum()


def sources():
    table = np.array(ROWS, dtype=float)
    yield from (table.astype(kind) for kind in ("f8", "f4", "f2", "i8", "i4", "i2", "u1", "u8", ">f8", ">i4"))
    yield from (ROWS, iter(ROWS), np.asfortranarray(table), np.repeat(table, 2, axis=0)[::2], table.reshape(3, 2, 2))
    yield np.frombuffer(table.tobytes())  # flat and read-only
    yield np.frombuffer(bytearray(b"x" + table.tobytes()), offset=1)  # not aligned
    yield array.array("d", table.flat)
    yield (ctypes.c_double * 12)(*table.flat)


@pytest.mark.parametrize("source", sources())
def test_any_source_of_boxes(source):
    index = rectcheck.Index(source)
    assert (len(index), index.dims) == (3, 2)
    assert list(index.pairs(touching=True, ordered=True)) == [(0, 1), (1, 2)]


def test_pairs_are_a_sequence_and_an_array():
    pairs = rectcheck.Index(ROWS).pairs(touching=True, ordered=True)
    assert (len(pairs), pairs[0], pairs[-1], pairs[1:]) == (2, (0, 1), (1, 2), [(1, 2)])
    assert np.asarray(rectcheck.Index(np.empty((0, 4))).pairs()).shape == (0, 2)
    assert len(rectcheck.Index(ROWS).pairs(rectcheck.Index())) == 0


def test_insert_and_delete():
    index = rectcheck.Index()
    assert [index.insert(row) for row in ROWS] == [0, 1, 2]
    index.delete(0, ROWS[0])
    assert (len(index), index.search((0, 0, 9, 9))) == (2, [1, 2])
    with pytest.raises(KeyError):
        index.delete(0, ROWS[0])


@pytest.mark.parametrize("mistake, message", [
    (lambda: rectcheck.Index([(0, 0, 1)]), "not 3"),
    (lambda: rectcheck.Index([(0, 0, 1, 1), (0, 1)]), "not 4"),
    (lambda: rectcheck.Index(np.zeros(6)), "6 coordinates"),
    (lambda: rectcheck.Index(np.zeros((2, 4)), dims=1), "not 4"),
    (lambda: rectcheck.Index([(0, 0, 1, 1), (2, 0, 1, 1)]), "box 1"),
    (lambda: rectcheck.Index([(0, 0, 1, float("nan"))]), "NaN"),
    (lambda: rectcheck.Index([(0, 2**53 + 1)]), "beyond"),
    (lambda: rectcheck.Index(np.array([(0, 2**53 + 1)])), "beyond"),
    (lambda: rectcheck.Index(np.zeros((1, 4), complex)), "plain numbers"),
    (lambda: rectcheck.Index(ROWS, structure="rtree"), "rtree"),
    (lambda: rectcheck.Index(ROWS).search((0, 0, 1)), "minima"),
    (lambda: rectcheck.Index(ROWS).insert((1, 1, 0, 0)), "minima"),
    (lambda: rectcheck.Index(ROWS).pairs(rectcheck.Index(dims=3)), "dimensions"),
])
def test_mistakes(mistake, message):
    with pytest.raises(rectcheck.UsageError, match=message):
        mistake()


def test_threads_share_indexes():
    left, right = rectcheck.Index(ROWS), rectcheck.Index(ROWS)

    def work(i):
        one, other = (left, right) if i % 2 else (right, left)
        far = (100 + 2 * i, 100, 101 + 2 * i, 101)
        new = one.insert(far)
        assert one.search(far) == [new]
        return one.count_pairs(other)

    with ThreadPoolExecutor(4) as threads:
        assert set(threads.map(work, range(400))) == {5}
    assert len(left) == len(right) == 203
