// Prints the overlapping pairs of a GeoJSON file, found with GEOS's C API: an STRtree for
// the candidates and an intersection for each. Invalid polygons are repaired first.
#include <geos_c.h>
#include <stdio.h>
#include <stdlib.h>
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

static GEOSGeometry *read_features(const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file || fseek(file, 0, SEEK_END)) fail("cannot open the file");
    size_t size = ftell(file);
    char *text = calloc(size + 1, 1);
    rewind(file);
    if (!text || fread(text, 1, size, file) != size) fail("cannot read the file");
    fclose(file);
    GEOSGeometry *features = GEOSGeoJSONReader_readGeometry(GEOSGeoJSONReader_create(), text);
    if (!features) fail("GEOS cannot parse the file");
    free(text);
    return features;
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
    GEOSGeometry *features = read_features(argv[1]);
    double start = now();
    int count = GEOSGetNumGeometries(features);
    Search search = {calloc(count, sizeof *search.shapes), 0, 0};
    GEOSSTRtree *tree = GEOSSTRtree_create(10);
    for (int i = 0; i < count; i++) {
        const GEOSGeometry *shape = GEOSGetGeometryN(features, i);
        search.shapes[i] = GEOSisValid(shape) == 1 ? shape : GEOSMakeValid(shape);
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
