#include "scene/builder/partition.h"

#include <float.h>

enum {
    BIN_COUNT = 16,
    MAX_SAMPLES = 2048 /* enough to choose a cut by */
};

static const Unit no_unit = {.min = {FLT_MAX, FLT_MAX, FLT_MAX}, .max = {-FLT_MAX, -FLT_MAX, -FLT_MAX}};

Unit unit_make(Box box, Vec3 origin, uint32_t id, uint32_t weight) {
    Unit unit = {.id = id, .weight = weight};
    for (int i = 0; i < 3; i++) {
        unit.min[i] = (float)(box.min.at[i] - origin.at[i]);
        unit.max[i] = (float)(box.max.at[i] - origin.at[i]);
    }
    return unit;
}

static inline void absorb(Unit *sum, const Unit *unit) {
    for (int i = 0; i < 3; i++) {
        sum->min[i] = MIN(sum->min[i], unit->min[i]);
        sum->max[i] = MAX(sum->max[i], unit->max[i]);
    }
    sum->weight += unit->weight;
}

static Box unit_box(const Unit *unit) {
    return (Box){vec3_from_floats(unit->min), vec3_from_floats(unit->max)};
}

Run run_of(Unit *units, size_t count) {
    Unit sum = no_unit;
    for (size_t i = 0; i < count; i++)
        absorb(&sum, &units[i]);
    return (Run){units, count, sum.weight, unit_box(&sum)};
}

double box_bulk(Box box) {
    Vec3 size = box_size(box);
    return size.x * size.y + size.y * size.z + size.z * size.x + 0.25 * vec3_dot(size, size);
}

static double unit_cost(const Unit *unit) {
    return box_bulk(unit_box(unit)) * unit->weight;
}

/* Parts the units whose centre falls in a bin below `bin` from the rest. */
typedef struct Cut {
    int axis, bin;
    double start, bins_per_length, cost;
} Cut;

static inline double doubled_center(const Unit *unit, int axis) {
    return (double)unit->min[axis] + unit->max[axis];
}

static inline int bin_of(const Cut *cut, const Unit *unit) {
    double bin = (doubled_center(unit, cut->axis) - cut->start) * cut->bins_per_length;
    return (int)CLAMP(bin, 0, BIN_COUNT - 1);
}

static void choose_bin(const Unit bins[BIN_COUNT], Cut *cut) {
    double cost_from[BIN_COUNT];
    Unit above = no_unit;
    for (int bin = BIN_COUNT - 1; bin > 0; bin--) {
        absorb(&above, &bins[bin]);
        cost_from[bin] = bins[bin].weight ? unit_cost(&above) : INFINITY;
    }
    Unit below = no_unit;
    for (int bin = 1; bin < BIN_COUNT; bin++) {
        absorb(&below, &bins[bin - 1]);
        double cost = bins[bin].weight && below.weight ? unit_cost(&below) + cost_from[bin] : INFINITY;
        if (cost < cut->cost) {
            cut->cost = cost;
            cut->bin = bin;
        }
    }
}

/* Judges by every `stride`th unit. The cost is infinite when those all have one centre. */
static Cut best_cut(Run run, size_t stride) {
    Box centers = box_empty();
    for (size_t i = 0; i < run.count; i += stride) {
        const Unit *unit = &run.units[i];
        centers = box_add_point(
            centers, vec3(doubled_center(unit, 0), doubled_center(unit, 1), doubled_center(unit, 2)));
    }
    Vec3 spread = box_size(centers);
    double widest = MAX(spread.x, MAX(spread.y, spread.z));
    Cut best = {.cost = INFINITY};
    for (int axis = 0; axis < 3; axis++) {
        if (spread.at[axis] <= widest / 8)
            continue;
        Cut cut = {axis, 0, centers.min.at[axis], BIN_COUNT / spread.at[axis], INFINITY};
        Unit bins[BIN_COUNT];
        for (int bin = 0; bin < BIN_COUNT; bin++)
            bins[bin] = no_unit;
        for (size_t i = 0; i < run.count; i += stride)
            absorb(&bins[bin_of(&cut, &run.units[i])], &run.units[i]);
        choose_bin(bins, &cut);
        if (cut.cost < best.cost)
            best = cut;
    }
    return best;
}

static void cut_at(Run run, size_t count, Run halves[2]) {
    halves[0] = run_of(run.units, count);
    halves[1] = run_of(run.units + count, run.count - count);
}

void run_halve(Run run, Run halves[2]) {
    cut_at(run, run.count / 2, halves);
}

void run_split(Run run, Run halves[2]) {
    Cut cut = best_cut(run, run.count / MAX_SAMPLES | 1);
    if (cut.bin == 0) {
        run_halve(run, halves);
        return;
    }
    size_t below = 0;
    for (size_t i = 0; i < run.count; i++) {
        Unit unit = run.units[i];
        if (bin_of(&cut, &unit) < cut.bin) {
            run.units[i] = run.units[below];
            run.units[below++] = unit;
        }
    }
    cut_at(run, below, halves);
}

void run_divide(Run run, uint64_t max_weight, RunList *runs) {
    RunList pending = {0};
    ARRAY_PUSH(pending, run);
    while (pending.count > 0) {
        Run next = pending.items[--pending.count];
        if (next.count < 2 || next.weight <= max_weight) {
            ARRAY_PUSH(*runs, next);
            continue;
        }
        Run halves[2];
        run_split(next, halves);
        ARRAY_PUSH(pending, halves[1]);
        ARRAY_PUSH(pending, halves[0]);
    }
    free(pending.items);
}
