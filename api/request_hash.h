/* Hashes what a request means, so that two spellings of it share a cache entry and an ETag. */
#pragma once

#include "api/request.h"

Hash request_hash(const Request *request, RequestKind kind);
