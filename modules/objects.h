/* Object modules. Private to this folder.
 *
 * `class C | a : S .` stands for a sort C below Cid, a constant C of that sort, and an operator
 * `a :_` from S to Attribute. Those two sorts are found through the object constructor, so
 * CONFIGURATION may be renamed or replaced. */
#ifndef MODULES_OBJECTS_H
#define MODULES_OBJECTS_H

#include "modules/module.h"

/* Reports that there is no object constructor, and returns false. */
bool objects_add_class_sorts(Module *module);
void objects_add_class_operators(Module *module);

/* Makes a statement that has not been sealed apply to subclasses, and to objects with attributes
 * that it does not mention. */
void objects_complete(Module *module, Statement *statement);

/* The declaration of `<_:_|_>`, in the signature of the part that has it, or NULL. */
const Operator *objects_constructor(const Module *module);

/* The sort Attribute: the first that was declared below AttributeSet where the constructor is. */
const Name *objects_attribute_sort(const Operator *constructor);

#endif
