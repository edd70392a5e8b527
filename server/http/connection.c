#include "server/http/connection.h"

#include <inttypes.h>
#include <microhttpd.h>
#include <poll.h>
#include <string.h>
#include <sys/random.h>
#include <unistd.h>

#include "scene/base/clock.h"
#include "scene/base/random.h"

enum {
    /* The most that the library takes from the heap. It maps and clears a larger pool for each connection,
     * which costs more than a pick. */
    POOL_BYTES = 32 << 10,
    MAX_SKIPPED_BODY = 256 << 10, /* a refused request's body up to this is read, to keep the connection */
    MAX_REQUEST_ID = 64,
    LINGER_QUIET_MS = 1000,
    LINGER_TOTAL_MS = 10000
};

struct Connection {
    struct MHD_Daemon *daemon;
    HttpHandlers handlers;
    Random ids;
    Client *client; /* NULL once its socket is closed */
    char peer[ADDRESS_TEXT_SIZE];
    Exchange *exchange; /* the one under way */
    size_t url_size;
    bool begun;
};

static bool is_refused(const Exchange *exchange) {
    return exchange->error.code != ERROR_NONE;
}

static Exchange *open_exchange(Connection *connection) {
    Exchange *exchange = exchange_create();
    exchange->id = arena_printf(&exchange->arena, "%016" PRIx64, random_next(&connection->ids));
    exchange->peer = connection->peer;
    exchange->abandoned = &connection->client->abandoned;
    exchange->over_capacity = connection->client->over_capacity;
    connection->exchange = exchange;
    return exchange;
}

static void close_exchange(Connection *connection) {
    Exchange *exchange = connection->exchange;
    if (!exchange)
        return;
    exchange->connection = NULL;
    connection->handlers.end(connection->handlers.context, exchange);
    exchange_destroy(exchange);
    connection->exchange = NULL;
    connection->url_size = 0;
    connection->begun = false;
    connection->client->waiting_since_ms = clock_ms();
}

static void add_common_headers(Exchange *exchange) {
    exchange_add_header(exchange, "X-Request-Id", "%s", exchange->id);
    exchange_add_header(exchange, "X-Content-Type-Options", "nosniff");
}

/* The library cannot reply in the middle of a request, so this writes the problem to the socket itself. */
static enum MHD_Result refuse_and_close(Connection *connection) {
    Exchange *exchange = connection->exchange;
    const Reply *reply = &exchange->reply;
    exchange_reply_problem(exchange);
    add_common_headers(exchange);
    if (!exchange
             ->state) /* its Origin may be unread; a page should still learn why, and this tells no more */
        exchange_add_header(exchange, "Access-Control-Allow-Origin", "*");
    Buffer message = {0};
    buffer_printf(&message, "HTTP/1.1 %d %s\r\nConnection: close\r\nContent-Length: %zu\r\n", reply->status,
                  MHD_get_reason_phrase_for((unsigned)reply->status), reply->text.size);
    for (size_t i = 0; i < reply->headers.count; i++)
        buffer_printf(&message, "%s: %s\r\n", reply->headers.items[i].name, reply->headers.items[i].value);
    buffer_printf(&message, "\r\n%s", exchange->method == METHOD_HEAD ? "" : reply->text.bytes);
    send(connection->client->socket, message.bytes, message.size, MSG_NOSIGNAL);
    shutdown(connection->client->socket, SHUT_WR);
    buffer_free(&message);
    return MHD_NO;
}

static enum MHD_Result send_reply(Connection *connection) {
    Exchange *exchange = connection->exchange;
    const Reply *reply = &exchange->reply;
    if (is_refused(exchange))
        exchange_reply_problem(exchange);
    add_common_headers(exchange);
    if (connection->client->last_request || exchange->over_capacity)
        exchange_add_header(exchange, "Connection", "close");
    struct MHD_Response *response = MHD_create_response_from_buffer(
        reply->body ? reply->body_size : reply->text.size,
        reply->body ? (void *)reply->body : reply->text.bytes, MHD_RESPMEM_PERSISTENT);
    if (!response)
        return MHD_NO;
    for (size_t i = 0; i < reply->headers.count; i++)
        MHD_add_response_header(response, reply->headers.items[i].name, reply->headers.items[i].value);
    enum MHD_Result result = MHD_queue_response(exchange->connection, (unsigned)reply->status, response);
    MHD_destroy_response(response);
    return result;
}

static void refuse_long_url(Error *error) {
    error_set(
        error, ERROR_URL_TOO_LONG,
        "the URL is too long: the limit is %d bytes, and less for hundreds of parameters. POST the view "
        "to the same path as a JSON body instead",
        HTTP_MAX_URL);
}

static void refuse_large_head(Error *error) {
    error_set(
        error, ERROR_HEADERS_TOO_LARGE,
        "the URL and headers are too large: the limit is %d bytes together. Send fewer headers or cookies",
        HTTP_MAX_HEAD);
}

static void *on_request_line(void *context, const char *url, struct MHD_Connection *handle) {
    (void)handle;
    Connection *connection = context;
    close_exchange(connection);
    Exchange *exchange = open_exchange(connection);
    url = url ? url : "";
    connection->url_size = strlen(url);
    if (connection->url_size > HTTP_MAX_URL)
        refuse_long_url(&exchange->error);
    else
        target_parse(url, &exchange->arena, &exchange->target, &exchange->error);
    return exchange;
}

static void read_headers(Exchange *exchange) {
    static const char plain[] = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_.";
    const char *id = exchange_header(exchange, "X-Request-Id");
    if (id && *id && strlen(id) <= MAX_REQUEST_ID && !id[strspn(id, plain)])
        exchange->id = arena_printf(&exchange->arena, "%s", id);

    const char *coding = exchange_header(exchange, "Transfer-Encoding");
    const char *length = exchange_header(exchange, "Content-Length");
    exchange->body_length = coding ? UNKNOWN_LENGTH : length ? strtoull(length, NULL, 10) : 0;
    if (is_refused(exchange))
        return;
    if (coding && (length || strcasecmp(coding, "chunked") != 0))
        error_set(&exchange->error, ERROR_MALFORMED_REQUEST,
                  "send the body with either Content-Length or Transfer-Encoding: chunked");
    else if (MHD_get_connection_info(exchange->connection, MHD_CONNECTION_INFO_REQUEST_HEADER_SIZE)
                 ->header_size > HTTP_MAX_HEAD)
        refuse_large_head(&exchange->error);
}

static enum MHD_Result begin(Connection *connection) {
    Exchange *exchange = connection->exchange;
    connection->begun = true;
    if (!exchange->over_capacity) /* else it stays among those that may be dropped for room */
        connection->client->waiting_since_ms = 0;
    read_headers(exchange);
    if (is_refused(exchange))
        return refuse_and_close(connection);
    if (connection->handlers.begin(connection->handlers.context, exchange))
        return MHD_YES;
    bool awaits_consent = exchange->body_length && exchange_header(exchange, "Expect");
    return awaits_consent || exchange->body_length > MAX_SKIPPED_BODY ? refuse_and_close(connection)
                                                                      : MHD_YES;
}

/* Called when the headers are in, then for each piece of the body, then once more. */
static enum MHD_Result on_request(void *context, struct MHD_Connection *handle, const char *path,
                                  const char *method, const char *version, const char *bytes, size_t *size,
                                  void **state) {
    (void)path, (void)version, (void)state;
    Connection *connection = context;
    Exchange *exchange = connection->exchange;
    const HttpHandlers *handlers = &connection->handlers;
    if (!connection->begun) {
        exchange->connection = handle;
        exchange->method = method_from_name(method);
        return begin(connection);
    }
    if (*size) {
        if (!is_refused(exchange) && !handlers->receive(handlers->context, exchange, bytes, *size))
            return refuse_and_close(connection);
        *size = 0;
        return MHD_YES;
    }
    if (!is_refused(exchange))
        handlers->answer(handlers->context, exchange);
    return send_reply(connection);
}

static void on_completed(void *context, struct MHD_Connection *handle, void **state,
                         enum MHD_RequestTerminationCode why) {
    (void)handle, (void)state, (void)why;
    close_exchange(context);
}

/* The library says so here before it sends an HTML page of its own, and has no other hook for that. */
static void on_library_message(void *context, const char *format, va_list arguments) {
    static const char refusal[] = "Error processing request (HTTP response code is %u";
    Connection *connection = context;
    if (strncmp(format, refusal, sizeof refusal - 1) != 0 || !connection->client)
        return;
    unsigned status = va_arg(arguments, unsigned);
    Exchange *exchange = connection->exchange ? connection->exchange : open_exchange(connection);
    if (exchange->reply.status)
        return;
    bool head_is_full = status == MHD_HTTP_REQUEST_HEADER_FIELDS_TOO_LARGE;
    /* Each parameter takes room in the pool too. */
    bool url_is_to_blame = connection->url_size > HTTP_MAX_URL || exchange->target.parameter_count > 100;
    if (status == MHD_HTTP_URI_TOO_LONG || (head_is_full && url_is_to_blame))
        refuse_long_url(&exchange->error);
    else if (head_is_full)
        refuse_large_head(&exchange->error);
    else
        error_set(&exchange->error, ERROR_MALFORMED_REQUEST,
                  "this is not well-formed HTTP/1.1: check the request line, Host, Content-Length and any "
                  "chunks. The daemon speaks plain HTTP, without TLS");
    refuse_and_close(connection);
}

/* Closing a socket with unread input resets it, and a client that is still sending would lose the reply. */
static void linger(int socket) {
    char unread[16 << 10];
    struct pollfd input = {.fd = socket, .events = POLLIN};
    shutdown(socket, SHUT_WR);
    for (double end = clock_ms() + LINGER_TOTAL_MS; clock_ms() < end;)
        if (poll(&input, 1, LINGER_QUIET_MS) <= 0 || recv(socket, unread, sizeof unread, 0) <= 0)
            break;
}

static void on_connection(void *context, struct MHD_Connection *handle, void **state,
                          enum MHD_ConnectionNotificationCode event) {
    (void)handle, (void)state;
    Connection *connection = context;
    if (event != MHD_CONNECTION_NOTIFY_CLOSED)
        return;
    close_exchange(connection);
    linger(connection->client->socket);
    connection->client->closing(connection->client);
    connection->client = NULL;
}

Connection *connection_create(const HttpHandlers *handlers, int idle_seconds) {
    Connection *connection = memory_zeroed(1, sizeof *connection);
    connection->handlers = *handlers;
    if (getentropy(&connection->ids, sizeof connection->ids) == 0)
        // clang-format off
        connection->daemon = MHD_start_daemon(
            MHD_USE_EPOLL | MHD_USE_NO_LISTEN_SOCKET | MHD_USE_ERROR_LOG, 0, NULL, NULL, on_request, connection,
            MHD_OPTION_EXTERNAL_LOGGER, on_library_message, connection,
            MHD_OPTION_URI_LOG_CALLBACK, on_request_line, connection,
            MHD_OPTION_NOTIFY_COMPLETED, on_completed, connection,
            MHD_OPTION_NOTIFY_CONNECTION, on_connection, connection,
            MHD_OPTION_CONNECTION_MEMORY_LIMIT, (size_t)POOL_BYTES,
            MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)idle_seconds,
            MHD_OPTION_END);
    // clang-format on
    if (connection->daemon)
        return connection;
    free(connection);
    return NULL;
}

void connection_destroy(Connection *connection) {
    if (!connection)
        return;
    MHD_stop_daemon(connection->daemon);
    free(connection);
}

void connection_serve(Connection *connection, Client *client) {
    connection->client = client;
    address_format(&client->address, connection->peer);
    bool added = MHD_add_connection(connection->daemon, client->socket, (struct sockaddr *)&client->address,
                                    client->address_size) == MHD_YES;
    while (added && connection->client)
        MHD_run_wait(connection->daemon, -1);
    if (connection->client)
        client->closing(client);
    connection->client = NULL;
}
