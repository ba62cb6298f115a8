// boost BOXES [WINDOWS]: counts the pairs of boxes that share interior, or the
// boxes that share interior with each window.
#include <boost/geometry.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/iterator/function_output_iterator.hpp>

#include "boxes.h"

namespace bg = boost::geometry;
using Point = bg::model::point<double, 2, bg::cs::cartesian>;
using Box = bg::model::box<Point>;
using Entry = std::pair<Box, int>;
using Tree = bg::index::rtree<Entry, bg::index::rstar<16>>;

static std::vector<Entry> read_entries(const char* path) {
    std::vector<Entry> entries;
    for (const Row& r : read_rows(path))
        entries.emplace_back(Box({r.xmin, r.ymin}, {r.xmax, r.ymax}), int(entries.size()));
    return entries;
}

static bool share_interior(const Box& a, const Box& b) {
    return (a.min_corner().get<0>() < b.max_corner().get<0>()) & (b.min_corner().get<0>() < a.max_corner().get<0>()) &
           (a.min_corner().get<1>() < b.max_corner().get<1>()) & (b.min_corner().get<1>() < a.max_corner().get<1>());
}

static long long count_after(const Tree& tree, const Box& window, int id) {
    long long count = 0;
    tree.query(bg::index::intersects(window), boost::make_function_output_iterator([&](const Entry& hit) {
                   count += (hit.second > id) & share_interior(hit.first, window);
               }));
    return count;
}

int main(int argc, char** argv) {
    const std::vector<Entry> boxes = read_entries(argv[1]);
    const std::vector<Entry> windows = argc > 2 ? read_entries(argv[2]) : std::vector<Entry>();
    Stopwatch build;
    const Tree tree(boxes);  // packed
    const double index = build.seconds();
    long long count = 0;
    Stopwatch search;
    if (argc > 2) {
        for (const Entry& window : windows) count += count_after(tree, window.first, -1);
    } else {
        // The tree's own order is the kindest to the cache.
        for (const Entry& box : tree) count += count_after(tree, box.first, box.second);
    }
    print_stats(count, index, search.seconds());
}
