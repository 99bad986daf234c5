/* The tree that `verilator --xml-only` writes. An XML library would refuse it: a string in a design may put
 * any byte there, as a reference such as &#1;, which XML forbids. */
#ifndef LCDV_VERILATOR_XML_H
#define LCDV_VERILATOR_XML_H

#include <stdbool.h>
#include <stddef.h>

typedef struct lcdv_node {
    const char *tag;
    const char *attributes; /* name, value, name, value, ..., each ended by a 0, and then an empty name */
    const struct lcdv_node *parent, *first, *next;
} lcdv_node;

typedef struct lcdv_xml {
    char *text;
    lcdv_node *nodes; /* in the order of the text, so a node's descendants follow it */
    size_t count;
} lcdv_xml;

/* Takes over `text`, which is from malloc. */
lcdv_xml lcdv_xml_parse(char *text);
void lcdv_xml_free(lcdv_xml *xml);

/* These take NULL for a node. The first gives "" for an attribute that is absent. */
const char *lcdv_node_text(const lcdv_node *node, const char *attribute);
bool lcdv_node_is(const lcdv_node *node, const char *tag);
bool lcdv_node_has(const lcdv_node *node, const char *attribute, const char *value);
const lcdv_node *lcdv_node_child(const lcdv_node *node, int index);

/* The node that follows `node` among the descendants of `root`, or NULL. Start with `root` itself. */
const lcdv_node *lcdv_node_walk(const lcdv_node *root, const lcdv_node *node);

/* The first descendant with this tag and, unless `attribute` is NULL, this value; or NULL. */
const lcdv_node *lcdv_node_find(const lcdv_node *root, const char *tag, const char *attribute,
                                const char *value);

#endif
