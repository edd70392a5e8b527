#include "server/work/images.h"

#include <string.h>
#include <sys/queue.h>

#include "scene/base/memory.h"
#include "server/wait.h"

/* A picture being drawn. It lives on the stack of its leader, who waits for the followers to leave. */
typedef struct Flight {
    LIST_ENTRY(Flight) link;
    const ImageOrder *order;
    atomic_int followers;
    pthread_cond_t changed;
    bool landed;
    Picture picture;
    CacheEntry *entry; /* NULL after a failure */
    Error error;
} Flight;

struct Images {
    Workers *workers;
    Cache *cache;
    Cache *passing; /* has no budget, and so keeps nothing */
    pthread_mutex_t lock;
    LIST_HEAD(, Flight) flights;
};

Images *images_create(Workers *workers, size_t cache_bytes) {
    Images *images = memory_zeroed(1, sizeof *images);
    images->workers = workers;
    images->cache = cache_create(cache_bytes);
    images->passing = cache_create(0);
    pthread_mutex_init(&images->lock, NULL);
    return images;
}

void images_destroy(Images *images) {
    if (!images)
        return;
    cache_destroy(images->cache);
    cache_destroy(images->passing);
    pthread_mutex_destroy(&images->lock);
    free(images);
}

CacheStats images_cache_stats(Images *images) {
    return cache_stats(images->cache);
}

static void image_destroy(void *value) {
    Image *image = value;
    for (size_t i = 0; i < image->headers.count; i++)
        free((char *)image->headers.items[i].value);
    buffer_free(&image->file);
    free(image);
}

/* Takes the picture's file. */
static CacheEntry *keep(Images *images, const ImageOrder *order, const Picture *picture) {
    Image *image = memory_zeroed(1, sizeof *image);
    image->file = picture->file;
    image->file.capacity = image->file.size + 1;
    image->file.bytes = memory_resize(image->file.bytes, image->file.capacity, 1);
    image->headers = results_picture_headers(order->view, picture, order->arena);
    size_t bytes = sizeof *image + image->file.capacity;
    for (size_t i = 0; i < image->headers.count; i++) {
        Header *header = &image->headers.items[i];
        header->value = memory_copy_text(header->value);
        bytes += strlen(header->value);
    }
    /* One huge picture must not sweep out all the others. */
    bool passing = order->view->reference || bytes > cache_stats(images->cache).budget / 2;
    return cache_add(passing ? images->passing : images->cache, order->key, image, bytes, image_destroy);
}

static bool run_flight(void *context, Renderer *renderer, const Watch *watch, Error *error) {
    Flight *flight = context;
    return renderer_draw(renderer, flight->order->view, watch, flight->order->arena, &flight->picture, error);
}

static bool flight_is_wanted(void *context) {
    const Flight *flight = context;
    return !*flight->order->abandoned || flight->followers > 0;
}

static void draw(Images *images, Flight *flight, ImageDelivery *delivery) {
    Task task = {.lane = LANE_RENDER, .run = run_flight, .is_wanted = flight_is_wanted, .context = flight};
    if (!workers_run(images->workers, &task, &flight->error)) {
        buffer_free(&flight->picture.file);
        return;
    }
    flight->entry = keep(images, flight->order, &flight->picture);
    *delivery = (ImageDelivery){flight->entry, true, task.queued_ms, flight->picture.report};
}

/* Called under the lock, which it lets go while it draws. */
static void lead(Images *images, const ImageOrder *order, ImageDelivery *delivery, Error *error) {
    Flight flight = {.order = order, .changed = PTHREAD_COND_INITIALIZER};
    LIST_INSERT_HEAD(&images->flights, &flight, link);
    pthread_mutex_unlock(&images->lock);
    draw(images, &flight, delivery);
    pthread_mutex_lock(&images->lock);
    LIST_REMOVE(&flight, link);
    flight.landed = true;
    pthread_cond_broadcast(&flight.changed);
    while (flight.followers > 0)
        pthread_cond_wait(&flight.changed, &images->lock);
    pthread_cond_destroy(&flight.changed);
    if (!flight.entry)
        *error = flight.error;
}

/* Under the lock. Returns false when the flight was dropped for its leader's sake, and must be flown again.
 */
static bool follow(Images *images, Flight *flight, const ImageOrder *order, ImageDelivery *delivery,
                   Error *error) {
    bool settled = true;
    flight->followers++;
    while (!flight->landed && !*order->abandoned)
        wait_a_spell(&flight->changed, &images->lock);
    if (!flight->landed)
        workers_refuse_unwanted(error);
    else if (flight->entry)
        delivery->entry = cache_entry_retain(flight->entry);
    else if (flight->error.code != ERROR_CANCELLED)
        *error = flight->error;
    else
        settled = false;
    flight->followers--;
    pthread_cond_broadcast(&flight->changed);
    return settled;
}

/* Under the lock, so that a picture is always found either in flight or in the cache. */
static bool join(Images *images, const ImageOrder *order, ImageDelivery *delivery, Error *error) {
    for (;;) {
        delivery->entry = cache_find(images->cache, order->key);
        if (delivery->entry)
            return true;
        Flight *flight = LIST_FIRST(&images->flights);
        while (flight && !hash_equal(flight->order->key, order->key))
            flight = LIST_NEXT(flight, link);
        if (!flight)
            return false;
        if (follow(images, flight, order, delivery, error))
            return true;
    }
}

bool images_get(Images *images, const ImageOrder *order, ImageDelivery *delivery, Error *error) {
    *delivery = (ImageDelivery){0};
    pthread_mutex_lock(&images->lock);
    if (order->view->reference || !join(images, order, delivery, error))
        lead(images, order, delivery, error);
    pthread_mutex_unlock(&images->lock);
    return delivery->entry != NULL;
}
