/* Which signals of a design can affect which. A signal is known by its path, and its first 64 bits or
 * elements are told apart where the text gives them as numbers. */
#ifndef LCDV_SOURCES_GRAPH_H
#define LCDV_SOURCES_GRAPH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define LCDV_ALL_BITS UINT64_MAX

enum { LCDV_KNOWN_BITS = 64 };

typedef struct lcdv_vertex {
    char *path;
    uint64_t driven;   /* the bits that are sure to have a driver */
    uint64_t reached;  /* the bits that lcdv_graph_spread has come to */
    const char *cause; /* of the first of those */
} lcdv_vertex;

typedef struct lcdv_slice {
    lcdv_vertex *vertex;
    uint64_t bits;
} lcdv_slice;

typedef struct lcdv_edge {
    lcdv_slice from, to;
    bool keeps_rate; /* a clock comes out as fast as it went in */
} lcdv_edge;

/* Starts all zero. */
typedef struct lcdv_graph {
    void *by_path;
    lcdv_vertex **vertices;
    lcdv_edge *edges;
    size_t vertex_count, edge_count;
} lcdv_graph;

/* NULL if there is none. */
lcdv_vertex *lcdv_graph_find(const lcdv_graph *graph, const char *path);

/* Adds it if there is none. With a NULL path it is always a new one. */
lcdv_vertex *lcdv_graph_vertex(lcdv_graph *graph, const char *path);

void lcdv_graph_link(lcdv_graph *graph, lcdv_slice from, lcdv_slice to, bool keeps_rate);

/* To follow some signals: clear, reach each, and spread. */
void lcdv_graph_clear(const lcdv_graph *graph);
void lcdv_graph_reach(lcdv_slice slice, const char *cause);
void lcdv_graph_spread(const lcdv_graph *graph, bool at_one_rate);

void lcdv_graph_free(lcdv_graph *graph);

#endif
