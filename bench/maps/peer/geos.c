// Prints the overlapping pairs of a GeoJSON file, found with GEOS's C API: an STRtree for
// the candidates and an intersection for each. Invalid polygons are repaired first.
#include <ctype.h>
#include <geos_c.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct {
    const GEOSGeometry **shapes;
    int current;
    long count;
} Search;

static void fail(const char *cause) {
    fprintf(stderr, "%s\n", cause);
    exit(2);
}

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + t.tv_nsec / 1e9;
}

static char *read_file(const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file || fseek(file, 0, SEEK_END)) fail("cannot open the file");
    size_t size = ftell(file);
    char *text = calloc(size + 1, 1);
    rewind(file);
    if (!text || fread(text, 1, size, file) != size) fail("cannot read the file");
    fclose(file);
    return text;
}

// Makes room for one more item in an array that holds count of them.
static void *grow(void *items, size_t count, size_t size) {
    if (count & (count - 1)) return items;
    items = realloc(items, (count ? 2 * count : 1) * size);
    if (!items) fail("out of memory");
    return items;
}

// Steps into the next array, or else out of the current one.
static int enter(char **at) {
    *at += strcspn(*at, "[]");
    if (!**at) fail("the file ends early");
    return *(*at)++ == '[';
}

static GEOSGeometry *read_ring(char **at) {
    double *xy = NULL;
    size_t count = 0;
    for (; enter(at); count++) {
        xy = grow(xy, count, 2 * sizeof *xy);
        xy[2 * count] = strtod(*at, at);
        xy[2 * count + 1] = strtod(*at + strspn(*at, " \t\r\n,"), at);
        enter(at);
    }
    if (count && memcmp(xy, xy + 2 * (count - 1), 2 * sizeof *xy)) {
        xy = grow(xy, count, 2 * sizeof *xy);
        memcpy(xy + 2 * count++, xy, 2 * sizeof *xy);
    }
    GEOSGeometry *ring = GEOSGeom_createLinearRing(GEOSCoordSeq_copyFromBuffer(xy, count, 0, 0));
    if (!ring) fail("GEOS refuses a ring");
    free(xy);
    return ring;
}

// Reads a polygon, whose arrays are 3 deep, or a multipolygon, whose arrays are 4 deep.
static GEOSGeometry *read_shape(char **at, int depth) {
    GEOSGeometry **parts = NULL;
    size_t count = 0;
    for (; enter(at); count++) {
        parts = grow(parts, count, sizeof *parts);
        parts[count] = depth == 4 ? read_shape(at, 3) : read_ring(at);
    }
    GEOSGeometry *shape = depth == 4 ? GEOSGeom_createCollection(GEOS_MULTIPOLYGON, parts, count)
                                     : GEOSGeom_createPolygon(parts[0], parts + 1, count - 1);
    free(parts);
    return shape;
}

// Picks out just the coordinates. GEOS's own GeoJSON reader is slower, and refuses open rings.
static int read_shapes(char *at, const GEOSGeometry ***shapes) {
    int count = 0;
    for (; (at = strstr(at, "\"coordinates\"")) && enter(&at); count++) {
        int depth = 1;
        for (char *c = at; *c == '[' || isspace(*c); c++) depth += *c == '[';
        if (depth != 3 && depth != 4) fail("a feature is no polygon");
        *shapes = grow(*shapes, count, sizeof **shapes);
        (*shapes)[count] = read_shape(&at, depth);
    }
    return count;
}

static void intersect(void *item, void *data) {
    Search *search = data;
    int other = (const GEOSGeometry **)item - search->shapes;
    if (other <= search->current) return;
    GEOSGeometry *shared = GEOSIntersection(search->shapes[search->current], search->shapes[other]);
    double area;
    if (!shared || !GEOSArea(shared, &area)) fail("GEOS cannot intersect a pair");
    if (area > 0) printf("%s[%d,%d,%.17g]", search->count++ ? "," : "", search->current, other, area);
    GEOSGeom_destroy(shared);
}

int main(int argc, char **argv) {
    if (argc != 2) fail("usage: geos FILE.geojson");
    initGEOS(NULL, NULL);
    Search search = {0};
    int count = read_shapes(read_file(argv[1]), &search.shapes);
    double start = now();
    GEOSSTRtree *tree = GEOSSTRtree_create(10);
    for (int i = 0; i < count; i++) {
        if (GEOSisValid(search.shapes[i]) != 1) search.shapes[i] = GEOSMakeValid(search.shapes[i]);
        if (!search.shapes[i]) fail("GEOS cannot repair a polygon");
        GEOSSTRtree_insert(tree, search.shapes[i], &search.shapes[i]);
    }
    printf("{\"pairs\":[");
    for (; search.current < count; search.current++) {
        GEOSSTRtree_query(tree, search.shapes[search.current], intersect, &search);
    }
    printf("],\"count\":%ld,\"seconds\":{\"search\":%f}}\n", search.count, now() - start);
    return 0;
}
