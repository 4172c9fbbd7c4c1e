using System.CommandLine;

var root = new RootCommand("Allocates subdomains from shared pools and publishes their DNS records.");
return await root.Parse(args).InvokeAsync();
