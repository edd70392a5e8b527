#include "tests/support/http.h"

#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int http_connect(int port) {
    const int on = 1;
    const struct timeval patience = {.tv_sec = 170};
    struct sockaddr_in address = {
        .sin_family = AF_INET, .sin_port = htons((uint16_t)port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    int client = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    setsockopt(client, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    setsockopt(client, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    if (connect(client, (struct sockaddr *)&address, sizeof address) == 0)
        return client;
    close(client);
    return -1;
}

bool http_send_bytes(int socket, const void *bytes, size_t size) {
    return size == 0 || send(socket, bytes, size, MSG_NOSIGNAL) == (ssize_t)size;
}

bool http_send(int socket, const HttpRequest *request) {
    const char *headers = request->headers ? request->headers : "";
    size_t size = request->body_size || !request->body ? request->body_size : strlen(request->body);
    Buffer head = {0};
    buffer_printf(&head, "%s %s HTTP/1.1\r\n%s%s", request->method ? request->method : "GET", request->target,
                  strstr(headers, "Host:") ? "" : "Host: localhost\r\n", headers);
    if (request->body)
        buffer_printf(&head, "Content-Length: %zu\r\n", size);
    buffer_append_text(&head, "\r\n");
    bool ok = http_send_bytes(socket, head.bytes, head.size) && http_send_bytes(socket, request->body, size);
    buffer_free(&head);
    return ok;
}

/* Takes no byte past the blank line. */
static bool receive_head(int socket, Buffer *head) {
    for (const char *end = NULL; !end;) {
        char chunk[4096];
        ssize_t seen = recv(socket, chunk, sizeof chunk, MSG_PEEK);
        if (seen <= 0)
            return false;
        size_t before = head->size;
        buffer_append(head, chunk, (size_t)seen);
        end = strstr(head->bytes, "\r\n\r\n");
        if (end)
            head->size = (size_t)(end - head->bytes) + 4;
        if (recv(socket, chunk, head->size - before, 0) <= 0)
            return false;
    }
    for (size_t i = 0; i < head->size; i++)
        if (head->bytes[i] == '\r' || head->bytes[i] == '\n')
            head->bytes[i] = '\0';
    return true;
}

HttpResponse http_receive(int socket, bool head_only) {
    HttpResponse response = {0};
    bool ok = receive_head(socket, &response.head);
    int status = ok ? (int)strtol(response.head.bytes + strlen("HTTP/1.1"), NULL, 10) : 0;
    size_t size = 0;
    if (ok && !head_only && status != 304)
        size = strtoul(http_header(&response, "Content-Length"), NULL, 10);
    void *body = buffer_extend(&response.body, size);
    if (size && recv(socket, body, size, MSG_WAITALL) != (ssize_t)size)
        return response;
    response.status = status;
    if (size && strstr(http_header(&response, "Content-Type"), "json"))
        response.json = cJSON_ParseWithLength(body, size);
    return response;
}

HttpResponse http_fetch(int port, const HttpRequest *request) {
    int socket = http_connect(port);
    bool head_only = request->method && strcmp(request->method, "HEAD") == 0;
    HttpResponse response = http_receive(http_send(socket, request) ? socket : -1, head_only);
    if (socket >= 0)
        close(socket);
    return response;
}

const char *http_header(const HttpResponse *response, const char *name) {
    size_t length = strlen(name);
    for (size_t at = 0; at < response->head.size; at += strlen(response->head.bytes + at) + 1) {
        const char *line = response->head.bytes + at;
        if (strncasecmp(line, name, length) == 0 && line[length] == ':')
            return line + length + 1 + strspn(line + length + 1, " ");
    }
    return "";
}

const char *http_json_text(const HttpResponse *response, const char *name) {
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(response->json, name));
    return text ? text : "";
}

void http_response_free(HttpResponse *response) {
    buffer_free(&response->head);
    buffer_free(&response->body);
    cJSON_Delete(response->json);
    *response = (HttpResponse){0};
}
