// cgal BOXES CUTOFF: counts the pairs of boxes that share interior.
#include <CGAL/box_intersection_d.h>

#include <string>

#include "boxes.h"

using Box = CGAL::Box_intersection_d::Box_d<double, 2>;

int main(int, char** argv) {
    std::vector<Box> boxes;
    for (const Row& r : read_rows(argv[1])) boxes.emplace_back(CGAL::Bbox_2(r.xmin, r.ymin, r.xmax, r.ymax));
    long long count = 0;
    Stopwatch watch;
    CGAL::box_self_intersection_d(
        boxes.begin(), boxes.end(), [&count](const Box&, const Box&) { ++count; },
        std::ptrdiff_t(std::stol(argv[2])), CGAL::Box_intersection_d::HALF_OPEN);
    print_stats(count, 0, watch.seconds());
}
