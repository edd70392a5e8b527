#include "scene/demo/parts/area.h"

const char *area_tag(Area *area, char kind) {
    return kit_text(area->kit, "%c-%d%02d", kind, area->number, ++area->tags[kind - 'A']);
}

double area_choose(Area *area, double low, double high, double step) {
    return low + step * random_below(&area->random, (uint32_t)lround((high - low) / step) + 1);
}

void area_open_equipment(Area *area, const Equipment *equipment, Affine frame) {
    const char *properties =
        kit_text(area->kit,
                 "{\"tag\":\"%s\",\"type\":\"%s\",\"service\":\"%s\",\"material\":\"%s\","
                 "\"designPressureBarg\":%g,\"designTemperatureC\":%d}",
                 equipment->tag, equipment->type, equipment->service,
                 equipment->material ? equipment->material : "Carbon steel", equipment->pressure,
                 equipment->temperature);
    kit_open(area->kit, equipment->tag, properties, frame);
}
