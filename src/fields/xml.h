/* An XML document as a tree, parsed by Expat. No entity is expanded, and nothing is fetched. */
#ifndef ECF_FIELDS_XML_H
#define ECF_FIELDS_XML_H

#include "fields/input.h"

typedef struct ecf_element ecf_element;

struct ecf_element {
    const char *name;
    const char **attributes; /* names and values in turn, and then NULL */
    ecf_cursor text;         /* its own, without that of its children; a zero follows it */
    const char *start;       /* of its tag in the input */
    ecf_element *parent, *first_child, *next;
};

/* The tree is in the input's memory. If `last` is not NULL, parsing stops after the opening tag of
 * the element of that name, whose text is then all the rest of the input. */
ecf_status ecf_xml_parse(ecf_field_input *input, const char *last, ecf_element **root);

/* These take NULL for an element. The first gives `otherwise` if the attribute is absent. */
const char *ecf_xml_attribute(const ecf_element *element, const char *name, const char *otherwise);
const ecf_element *ecf_xml_child(const ecf_element *parent, const char *name);
const ecf_element *ecf_xml_next(const ecf_element *element); /* sibling of the same name */

/* Makes an element the place of the input's failures. */
void ecf_xml_enter(ecf_field_input *input, const ecf_element *element);

/* The first element at an XPath of steps such as /Name, //Name, Name[2] and Name[@Key="value"].
 * NULL if there is none, or the path has any other form. */
const ecf_element *ecf_xml_find(ecf_field_input *input, const ecf_element *root, const char *path);

#endif
