#include "tests/render/random_view.h"

#define TEXT(...) arena_printf(staging_arena(), __VA_ARGS__)
#define ONE_OF(random, ...)                                                                                  \
    one_of(random, (const char *const[]){__VA_ARGS__}, COUNT_OF(((const char *const[]){__VA_ARGS__})))

static const char *one_of(Random *random, const char *const *choices, size_t count) {
    return choices[random_below(random, (uint32_t)count)];
}

static bool at_times(Random *random, uint32_t one_in) {
    return random_below(random, one_in) == 0;
}

static const char *point(Random *random, double reach) {
    double x = random_between(random, -reach, reach);
    double y = random_between(random, -reach, reach);
    return TEXT("[%.4f,%.4f,%.4f]", x, y, random_between(random, -reach, reach));
}

static const char *selection(Random *random, uint32_t nodes) {
    const char *text = TEXT("%u", 1 + random_below(random, nodes));
    for (uint32_t left = random_below(random, 4); left > 0; left--) {
        uint32_t first = 1 + random_below(random, nodes);
        uint32_t last = first + random_below(random, nodes / 6);
        text = TEXT("%s,'%u-%u'", text, first, MIN(last, nodes));
    }
    return TEXT("[%s]", text);
}

static const char *trait(Random *random) {
    return ONE_OF(random, "'color':'#2080ff'", "'color':'green','tint':0.4", "'opacity':0.45", "'opacity':1",
                  "'visible':false", "'ghosted':true", "'ghosted':false", "'inFront':true", "'inFront':false",
                  "'outline':'#a000a0'", "'outline':'black','outlineWidth':5", "'outline':false",
                  "'pickable':false", "'castShadow':false",
                  "'transform':{'translate':[1,2,-1],'rotate':[20,30,0]}");
}

static const char *styles(Random *random, uint32_t nodes) {
    const char *text = "";
    for (uint32_t left = random_below(random, 6); left > 0; left--) {
        const char *select = selection(random, nodes);
        text = TEXT("%s%s{'select':%s,%s}", text, *text ? "," : "", select, trait(random));
    }
    return TEXT("'styles':[%s],'context':'%s'", text,
                ONE_OF(random, "solid", "solid", "solid", "solid", "ghost", "hide"));
}

const char *random_camera(Random *random) {
    const double reaches[] = {6, 14, 30, 150}; /* from among the parts, to where they are specks */
    const char *position = point(random, reaches[random_below(random, COUNT_OF(reaches))]);
    const char *target = point(random, 3);
    const char *lens = at_times(random, 4) ? TEXT("'viewHeight':%.2f", random_between(random, 4, 30))
                                           : TEXT("'fov':%.1f", random_between(random, 20, 100));
    return TEXT("'camera':{'position':%s,'target':%s,%s}", position, target, lens);
}

static const char *cuts(Random *random) {
    const char *place = point(random, 4);
    const char *text =
        at_times(random, 3) ? TEXT(",'clip':[{'point':%s,'normal':%s}]", place, point(random, 1)) : "";
    return at_times(random, 6) ? TEXT("%s,'clipBox':{'min':[-5,-4,-6],'max':[4,5,3]}", text) : text;
}

const char *random_setting(Random *random, uint32_t nodes, bool layered) {
    uint32_t width = 90 + random_below(random, 200);
    const char *text = TEXT("'width':%u,'height':%u", width, 70 + random_below(random, 130));
    text = TEXT("%s,%s", text, random_camera(random));
    text = TEXT("%s,%s", text, styles(random, nodes));
    text = TEXT("%s%s", text, cuts(random));
    text = TEXT("%s,'quality':'%s'", text, ONE_OF(random, "low", "low", "medium", "medium", "high"));
    text = TEXT("%s%s", text,
                ONE_OF(random, "", "", "", "", "", ",'explode':0.5", ",'colorBy':'part'",
                       ",'background':'transparent'", ",'scale':1.5", ",'detail':'full'"));
    if (at_times(random, 16))
        text = TEXT("%s,'groundShadow':true", text);
    if (layered && at_times(random, 4)) {
        const char *own = styles(random, nodes);
        text = TEXT("%s,'layers':[{'scene':'1',%s,'highlight':%s,'transform':{'translate':[2,0,1]}}]", text,
                    own, selection(random, nodes));
    }
    return text;
}

const char *random_highlight(Random *random, uint32_t nodes) {
    const char *text = TEXT("'highlight':%s", at_times(random, 12) ? "[0]" : selection(random, nodes));
    return at_times(random, 3) ? TEXT("%s,'highlightStyle':{%s}", text, trait(random)) : text;
}

uint64_t random_rounds(uint64_t usual) {
    const char *factor = getenv("RANDOM_ROUNDS");
    return usual * (factor ? strtoull(factor, NULL, 10) : 1);
}
