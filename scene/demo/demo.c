/* A plant is fitted to its size in three steps: the number of areas comes near it, the fineness of curved
 * surfaces nearer, and leaving out the last bolts does the rest. */
#include "scene/demo/demo.h"

#include "scene/demo/layout/site.h"

static const double TRIANGLES_PER_AREA = 360000;
static const double COARSEST = 0.1, FINEST = 2.5;

/* Plants with no more than four areas, largest first. */
static const struct {
    uint64_t least_triangles;
    Site site;
} SMALL_SITES[] = {
    {450000, {.columns = 2, .rows = 2, .plots = 3}}, {330000, {.columns = 2, .rows = 2, .plots = 2}},
    {180000, {.columns = 2, .rows = 1, .plots = 2}}, {125000, {.columns = 1, .rows = 1, .plots = 3}},
    {85000, {.columns = 1, .rows = 1, .plots = 2}},  {0, {.columns = 1, .rows = 1, .plots = 1}},
};

static Site choose_site(uint64_t triangles) {
    double areas = (double)triangles / TRIANGLES_PER_AREA;
    if (areas > 4) {
        int rows = (int)lround(sqrt(areas) - 0.25);
        return (Site){.columns = (int)lround(areas / rows), .rows = rows, .plots = 3};
    }
    size_t i = 0;
    while (SMALL_SITES[i].least_triangles > triangles)
        i++;
    return SMALL_SITES[i].site;
}

static KitCount add_site(const Site *site, KitDesc desc) {
    Kit *kit = kit_create(&desc);
    site_add(kit, site);
    KitCount count = kit_count(kit);
    kit_destroy(kit);
    return count;
}

static KitCount count_site(const Site *site) {
    return add_site(site, (KitDesc){.trim_allowed = UINT64_MAX});
}

/* The least that gives enough triangles. A coarse plant gains more from rounder pipes than from bolts, so it
 * counts on only a share of its trim. */
static double choose_fineness(Site site, uint64_t triangles) {
    double low = COARSEST;
    double high = FINEST;
    while (high - low > 0.02) {
        site.fineness = (low + high) / 2;
        KitCount count = count_site(&site);
        double total = (double)count.parts + (double)count.trim * CLAMP(site.fineness * 1.4, 0.35, 1);
        *(total < (double)triangles ? &low : &high) = site.fineness;
    }
    /* Many pipes gain sides at once. Where that step overshoots, more bolts make up for not taking it. */
    site.fineness = high;
    return count_site(&site).parts > triangles ? low : high;
}

void demo_generate(Draft *draft, const DemoDesc *desc) {
    uint64_t triangles = desc->triangles ? desc->triangles : DEMO_DEFAULT_TRIANGLES;
    triangles = CLAMP(triangles, (uint64_t)DEMO_MIN_TRIANGLES, (uint64_t)DEMO_MAX_TRIANGLES);
    Site site = choose_site(triangles);
    site.seed = desc->seed;
    site.fineness = choose_fineness(site, triangles);
    uint64_t parts = count_site(&site).parts;
    add_site(&site, (KitDesc){draft, triangles - MIN(parts, triangles)});
}
