/* The way of every request: route it, admit it, take its body, answer it, and record it. */
#pragma once

#include "server/http/connection.h"

/* Their context is a Service. */
extern const HttpHandlers dispatch_handlers;
