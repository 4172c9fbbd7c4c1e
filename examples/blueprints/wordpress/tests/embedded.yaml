domain: blog.example
adminEmail: editor@blog.example
